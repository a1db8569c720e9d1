import { beforeAll, afterAll, expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { coloured } from './projects.js';

let remove;
const project = createProject({}, (removal) => (remove = removal));
afterAll(() => remove());

// Of three shards, the second fails.
beforeAll(async () => {
  for (const name of 'abc') project.write(`${name}.validatetest`, coloured('red'));
  await project.run();
  project.write('b.validatetest', coloured('blue'));
  for (const shard of [1, 2, 3])
    project.write(`${shard}.json`, (await project.run(['--shard', `${shard}/3`, '.'])).stdout);
  for (const name of 'ac')
    project.write(`${name}.json`, (await project.run([`${name}.validatetest`])).stdout);
});

const report = (...args) => project.cli(['report', ...args]);

test.for([
  ['terminal', /content differs in 3 buffers[^]*2 passed, 1 failed/],
  ['junit', /tests="3" failures="1" errors="0"/],
  ['tap', /ok 1 - a[^]*not ok 2 - b[^]*ok 3 - c[^]*1\.\.3/],
  ['github', /::error file=b\/flow-expectations/],
  ['html', /2 passed, 1 failed[^]*data-rows/],
  ['json', /"a.validatetest"[^]*"b.validatetest"[^]*"c.validatetest"/],
])('shards in any order merge into %s', async ([reporter, pattern]) => {
  expect(await report('3.json', '1.json', '2.json', '--reporter', reporter)).toMatchObject({
    code: 18,
    stdout: expect.stringMatching(pattern),
  });
});

test('reports that pass exit with 0', async () => {
  expect((await report('a.json', 'c.json')).code).toBe(0);
});

test.for([
  [['1.json', '3.json'], /shard 2\/3 is missing/],
  [['1.json', '1.json', '3.json'], /shard 1\/3 is given twice/],
  [['a.json', 'a.json'], /a.validatetest is given twice/],
])('%j fails, although every test in it passed', async ([files, pattern]) => {
  const { code, stdout, stderr } = await report(...files, '--reporter', 'junit');
  expect([code, stdout, stderr]).toEqual([
    18,
    expect.stringMatching(pattern),
    expect.stringMatching(pattern),
  ]);
});

test.for([
  ['a test that did not run', { notRun: ['d.validatetest'] }, /1 not run/],
  [
    'an error of the run itself',
    { messages: [{ level: 'error', text: 'A stale expectation' }] },
    /A stale expectation/,
  ],
])('%s fails the merged report, although every test in it passed', async ([, fields, pattern]) => {
  project.write('partial.json', JSON.stringify({ ...JSON.parse(project.read('c.json')), ...fields }));
  expect(await report('a.json', 'partial.json')).toMatchObject({
    code: 18,
    stdout: expect.stringMatching(pattern),
  });
});

test.for([
  ['cut short', (text) => text.slice(0, 50), /bad.json is not a report/],
  ['with an unknown outcome', (text) => text.replace('"passed"', '"fine"'), /tests.0.outcome/],
])('a report %s is wrong usage', async ([, spoil, pattern]) => {
  project.write('bad.json', spoil(project.read('a.json')));
  expect(await report('bad.json')).toMatchObject({ code: 2, stderr: expect.stringMatching(pattern) });
});

test('a report cannot get other files into the HTML page', async () => {
  const forged = JSON.parse(project.read('a.json'));
  const [flow] = forged.tests[0].flows;
  flow.actualFile = flow.expectationFile = project.path('a.validatetest');
  project.write('forged.json', JSON.stringify(forged));
  expect((await report('a.json', '--reporter', 'html')).stdout).toContain('data-rows="');
  expect((await report('forged.json', '--reporter', 'html')).stdout).not.toContain('data-rows="');
});
