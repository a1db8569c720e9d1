import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { coloured, expectationOf, recordedProject } from '../cli/projects.js';
import { createProject, testFile } from '../support/project.js';
import { useBrowser } from './browser.js';

const newPage = useBrowser();

/** Runs the project and opens its report. `troubles` collects errors, and requests for anything else. */
async function openReport(project) {
  await project.cli(['run', '.', '--reporter', 'html', '--output', 'report.html']);
  const page = await newPage();
  const url = pathToFileURL(project.path('report.html')).href;
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on('request', (request) => request.url() !== url && troubles.push(request.url()));
  await page.goto(url);
  await page.locator('table').first().waitFor();
  const press = (name) => page.getByRole('button', { name }).first().click();
  const currentLine = () => page.locator('tr.current .number').first().textContent();
  return { page, troubles, press, currentLine };
}

/** Where a colour is painted on the timeline, as shares of its width. */
const painted = (page, colour) =>
  page
    .locator('canvas')
    .first()
    .evaluate((canvas, wanted) => {
      const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const columns = new Set();
      for (let index = 0; index < data.length; index += 4) {
        if (wanted.every((value, channel) => data[index + channel] === value))
          columns.add((index / 4) % width);
      }
      return [...columns].sort((a, b) => a - b).map((column) => column / width);
    }, colour);
const [red, orange, green] = [
  [0xcf, 0x22, 0x2e],
  [0xe8, 0x89, 0x0c],
  [0x1a, 0x7f, 0x37],
];

test('tests by outcome, with findings, a side-by-side diff and a timeline', async () => {
  const project = await recordedProject('changed', 'kept');
  project.write('changed.validatetest', coloured('blue'));
  project.write('new.validatetest', coloured('blue'));
  project.write('wrong.validatetest', `${coloured('blue')}no-such-action\n`);
  const { page, troubles } = await openReport(project);

  expect(await page.locator('h2').allTextContents()).toEqual([
    'Failed (1)',
    'Errors (1)',
    'Skipped (1)',
    'Passed (1)',
  ]);
  expect(await page.locator('.test.error').innerText()).toContain('no-such-action');
  expect(await page.locator('.findings li').allTextContents()).toEqual([
    'content differs in 3 buffers, first at 0:00:00.000; timing unchanged',
  ]);
  const checksums = project.read(expectationOf('changed')).match(/checksum=\w+/g);
  expect(await page.locator('.expected mark').allTextContents()).toEqual(checksums);
  expect(await page.locator('.actual mark').count()).toBe(3);
  expect((await painted(page, orange)).length).toBeGreaterThan(100);

  await page.locator('.test.passed > summary').click();
  await page.locator('.test.passed .pad > summary').click();
  await page.locator('.test.passed table').waitFor();
  expect(await page.locator('.test.passed tr.same').count()).toBe(7);
  expect(troubles).toEqual([]);
});

test('among 100,000 buffers, single differences show and can be reached', async () => {
  const pipeline = 'audiotestsrc wave=silence num-buffers=100000 samplesperbuffer=64 ! fakesink name=sink';
  const flows = ['pad=sink:sink, record-buffers=true, ignored-event-types={tag}'];
  const project = createProject({ 'long.validatetest': testFile({ pipeline, flows }) });
  await project.run();
  const lines = project.read(expectationOf('long')).split('\n');
  const edited = lines.with(24_999, `${lines[24_999]}, flags=marker`).toSpliced(74_999, 1);
  project.write(expectationOf('long'), edited.join('\n'));
  const { page, troubles, press, currentLine } = await openReport(project);

  expect(await page.locator('*').count()).toBeLessThan(500);
  expect(await currentLine()).toBe('25000');
  expect(await page.locator('mark').allTextContents()).toContain('flags=marker');
  const [[changed], [extra]] = [await painted(page, orange), await painted(page, red)];
  expect([changed, extra]).toEqual([expect.closeTo(0.3, 1), expect.closeTo(0.77, 1)]);

  await press('Next difference');
  expect(await page.locator('tr.current.extra .actual').textContent()).toBe(lines[74_999]);
  await press('Previous difference');
  await press('Later lines');
  expect(await currentLine()).toBe('25014');
  await press('Zoom in');
  expect(await page.locator('.status').textContent()).toBe('Timeline: rows 12514 to 37514 of 100004');
  await press('Zoom out');

  const { width } = await page.locator('canvas').boundingBox();
  await page.locator('canvas').click({ position: { x: width - 1, y: 50 } });
  expect(Number(await currentLine())).toBeGreaterThan(99_500);
  expect(troubles).toEqual([]);
});

test('hostile text stays text, and checkpoints are marked', async () => {
  const hostile = "</td></script><img src=x onerror=alert(1)><i id=injected>'&amp;";
  const name = '"><i id=injected>.validatetest';
  const withText = (text) =>
    testFile({
      pipeline: 'appsrc name=src ! fakesink name=sink async=false',
      flows: ['pad=sink:sink'],
      actions: [`checkpoint, text="${text}"`, 'stop'],
    });
  const project = createProject({ [name]: withText('plain') });
  await project.run();
  project.write(name, withText(hostile));
  const { page, troubles } = await openReport(project);

  expect(await page.locator('#injected, img').count()).toBe(0);
  expect(await page.locator('.test > summary b').textContent()).toBe(name);
  expect(await page.locator('.findings').textContent()).toContain(hostile.slice(0, 55));
  expect(await page.locator('.changed .actual').textContent()).toBe(`CHECKPOINT: ${hostile}`);
  expect(await painted(page, green)).not.toEqual([]);
  expect(troubles).toEqual([]);
});
