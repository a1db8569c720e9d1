import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { testFile } from '../support/project.js';
import { coloured, contentsOf, expectationOf, recordedProject } from './projects.js';

const oldPad = 'a/flow-expectations/log-old-src-expected';
const oldTest = expectationOf('removed');
const line = 'event eos: (no structure)\n';

async function withLeftovers() {
  const project = await recordedProject('a', 'b');
  for (const file of [oldPad, oldTest, 'a/flow-expectations/notes.txt', 'other/log-a-src-expected'])
    project.write(file, line);
  return project;
}

test.each([
  ['warn', 0, 'warning'],
  ['fail', 18, 'error'],
])('%s names the files that no test uses, and keeps them', async (mode, code, level) => {
  const project = await withLeftovers();
  const before = contentsOf(project);
  expect(await project.run(['.', '--unreferenced', mode])).toMatchObject({
    code,
    report: { messages: [oldPad, oldTest].map((file) => ({ level, text: expect.stringContaining(file) })) },
  });
  expect(contentsOf(project)).toEqual(before);
});

test('delete removes those, and nothing else', async () => {
  const project = await withLeftovers();
  const before = contentsOf(project);
  expect((await project.run(['.', '--unreferenced', 'delete'])).code).toBe(0);
  expect(Object.keys(before).filter((file) => !(file in contentsOf(project)))).toEqual([oldPad, oldTest]);
});

test.each([
  ['--filter', ['.', '--filter', '^a'], coloured('red')],
  ['--shard', ['.', '--shard', '1/2'], coloured('red')],
  ['a failure', ['.'], coloured('blue')],
  ['a test that cannot be read', ['.'], 'meta, args={'],
  ['a run of one other file', ['b.validatetest'], coloured('red')],
])('nothing is deleted after %s', async (_, options, testA) => {
  const project = await withLeftovers();
  project.write('a.validatetest', testA);
  const before = contentsOf(project);
  await project.run([...options, '--unreferenced', 'delete']);
  expect(contentsOf(project)).toEqual(before);
});

test('nothing is deleted in a folder that a config chose, or through a link', async () => {
  const project = await recordedProject('a');
  project.write(
    'b.validatetest',
    testFile({ flows: ['pad=sink:sink, expectations-dir="$(test_dir)/shared"'] }),
  );
  project.write('c.validatetest', coloured('red'));
  const others = ['shared/log-x-src-expected', 'elsewhere/log-x-src-expected', 'c/keep'];
  for (const file of others) project.write(file, line);
  symlinkSync(project.path('elsewhere'), project.path('c/flow-expectations'));
  const { report } = await project.run(['.', '--unreferenced', 'delete']);
  expect(report.messages.map(({ text }) => text)).toEqual(
    Array(2).fill(expect.stringContaining('never deleted')),
  );
  expect(others.map((file) => project.read(file))).toEqual([line, line, line]);
});

test('what a neighbour may use through a wildcard is kept', async () => {
  const project = await recordedProject('a');
  project.write(
    'b.validatetest',
    testFile({ flows: ['pad=*:src, expectations-dir="$(test_dir)/a/flow-expectations"'] }),
  );
  await project.run(['b.validatetest']);
  const before = contentsOf(project);
  expect(Object.keys(before)).toContain('a/flow-expectations/log-src-src-expected');
  expect((await project.run(['a.validatetest', '--unreferenced', 'delete'])).code).toBe(0);
  expect(contentsOf(project)).toEqual(before);
});

test('a flow-expectations folder right in the given folder belongs to no test of the run', async () => {
  const project = await recordedProject('a');
  project.write('flow-expectations/log-x-src-expected', line);
  await project.run(['.', '--unreferenced', 'delete']);
  expect(project.read('flow-expectations/log-x-src-expected')).toBe(line);
});
