import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { jpeg, recorded, runAll, tone, video, writeTests } from '../content/helpers.js';
import { useBrowser } from './browser.js';

const newPage = useBrowser();

test('a slightly worse JPEG passes, and a much worse one fails with its picture; sound has its players', async () => {
  const source = video('pattern=zone-plate kx2=8 ky2=8 kt=9', { caps: 'format=I420,width=160,height=120' });
  const roundTrip = (quality) => [jpeg(quality, source), 'min-psnr=36, min-ssim=0.98'];
  const project = await recorded({ picture: roundTrip(90), sound: [tone(), 'min-snr=60'] });
  writeTests(project, { picture: roundTrip(85) });
  const { picture } = await runAll(project);
  expect([picture.outcome, picture.flow.media.measures[0].value < 60]).toEqual(['passed', true]);

  writeTests(project, { picture: roundTrip(10), sound: [tone('volume=0.4'), 'min-snr=60'] });
  expect((await project.cli(['run', '.', '--reporter', 'html', '--output', 'report.html'])).code).toBe(18);
  const page = await newPage();
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on('request', (request) => /^data:|report\.html$/.test(request.url()) || troubles.push(request.url()));
  await page.goto(pathToFileURL(project.path('report.html')).href);

  const frame = page.locator('.frame').first();
  expect(await frame.locator('summary').textContent()).toMatch(
    /^frame 0 at 0:00:00.000: PSNR [\d.]+ dB, below 36/,
  );
  const lit = await frame.getByRole('img', { name: 'Difference' }).evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, at) => at % 4 === 0 && value > 0).length;
  });
  expect(lit).toBeGreaterThan((160 * 120) / 2);

  // At each end of the slider the view is one of the two pictures.
  const [slider, layers] = [frame.getByRole('slider'), frame.locator('.layers')];
  const sources = await frame.locator('.pictures img').evaluateAll((images) => images.map(({ src }) => src));
  const shownAt = async (value) => {
    await slider.fill(value);
    await layers.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await layers.boundingBox();
    return page.evaluate(
      ([left, top]) => document.elementFromPoint(left, top).src,
      [x + width / 2, y + height / 2],
    );
  };
  expect(sources[0]).not.toBe(sources[1]);
  expect([await shownAt('100'), await shownAt('0')]).toEqual(sources);
  expect(await page.getByRole('img', { name: 'PSNR over time' }).locator('circle.below').count()).toBe(5);

  expect(await page.locator('.findings').last().textContent()).toContain('the level is 6.0 dB lower');
  const heightOf = (name) =>
    page
      .getByRole('img', { name })
      .locator('path')
      .evaluate((path) => path.getBBox().height);
  expect(await heightOf('Actual waveform')).toBeLessThan(await heightOf('Expected waveform'));
  await page.waitForFunction(() =>
    [...document.querySelectorAll('audio')].every(({ readyState }) => readyState > 0),
  );
  expect(
    await page.locator('audio').evaluateAll((players) => players.map(({ duration }) => duration)),
  ).toEqual([1, 1]);
  expect(troubles).toEqual([]);
});
