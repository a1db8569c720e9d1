import { expect, test } from 'vitest';
import { useBrowser } from './browser.js';
import { everyOutcome, hostileSuite, report, result, suite } from './suites.js';

const newPage = useBrowser();

/** Each element of the report, as a real XML parser reads it. */
async function elements(run) {
  const page = await newPage();
  return page.evaluate(
    (xml) =>
      [...new DOMParser().parseFromString(xml, 'text/xml').querySelectorAll('*')].map((node) => ({
        tag: node.tagName,
        text: node.textContent,
        ...Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value])),
      })),
    report('junit', run),
  );
}

test('each outcome has its element, and the totals agree', async () => {
  expect(await elements(everyOutcome)).toMatchObject([
    { tag: 'testsuites', tests: '6', failures: '1', errors: '2', time: '1.500' },
    { tag: 'testsuite', skipped: '1' },
    { tag: 'testcase', name: 'failed.validatetest' },
    {
      tag: 'failure',
      message: 'sink:sink: 1 buffer missing, at 0:00:00.200',
      text: expect.stringContaining('\n  -buffer'),
    },
    { tag: 'testcase', name: 'passed.validatetest', text: '' },
    { tag: 'testcase', name: 'new.validatetest' },
    { tag: 'skipped', message: 'a:src: recorded new' },
    { tag: 'testcase', name: 'error.validatetest' },
    { tag: 'error', type: 'error', message: 'Unknown action.' },
    { tag: 'testcase', name: 'hung.validatetest' },
    { tag: 'error', type: 'timeout' },
    { tag: 'testcase', name: 'flaky.validatetest' },
    { tag: 'system-out', text: expect.stringContaining('flaky') },
  ]);
});

test('an unfinished or failed run never reads as a success', async () => {
  const run = suite([result('a', 'passed')], {
    notRun: ['b'],
    messages: [{ level: 'error', text: 'Unused.' }],
  });
  const all = await elements(run);
  expect(all[0]).toMatchObject({ tests: '3', errors: '2' });
  expect(all.filter(({ tag }) => tag === 'error').map(({ type }) => type)).toEqual(['not-run', 'run']);
});

test('each case names its file', async () => {
  const all = await elements(suite([result('a', 'passed')], { notRun: ['b'] }));
  expect(all.filter(({ tag }) => tag === 'testcase').map(({ file }) => file)).toEqual(['a', 'b']);
});

test('hostile text stays text', async () => {
  const all = await elements(hostileSuite);
  expect(all.map(({ tag }) => tag)).toEqual(['testsuites', 'testsuite', 'testcase', 'failure', 'system-out']);
  expect(all[2].name).toContain('</failure>]]><b a="&">\\x1b[2J');
  expect(all[3].text).toContain('</failure>]]><b a="&">\\x1b[2J');
});
