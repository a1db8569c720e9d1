import { expect, test } from 'vitest';
import { createProject, frames, testFile, wording } from '../support/project.js';

const expectations = (project) => project.list().filter((file) => file.endsWith('-expected'));
const into = (folder) => `expectations-dir="$(test_dir)/${folder}"`;

test('the name of an element places no file outside its folder', async () => {
  const name = '../../../up';
  const project = createProject({
    'a/b/c/t.validatetest': testFile({
      pipeline: `${frames()} ! fakesink name=${name}`,
      flows: [`pad="${name}:sink", ${into('expected')}`],
    }),
  });
  expect((await project.run()).test.outcome).toBe('skipped');
  expect(project.list().filter((file) => !file.startsWith('logs/'))).toEqual([
    'a/b/c/expected/log-..-..-..-up-sink-expected',
    'a/b/c/t.validatetest',
  ]);
});

test.each(['...validatetest', '..validatetest'])(
  'the test %s is refused, since its folder would be another',
  async (name) => {
    const project = createProject({ [`a/b/${name}`]: testFile({ flows: ['pad=sink:sink'] }) });
    expect(wording((await project.run([`a/b/${name}`])).test)).toContain('only dots');
    expect(project.list()).toEqual([`a/b/${name}`]);
  },
);

test.each([
  ['one pad twice', ['pad=a-b:sink', 'pad=a-b:sink, record-buffers=true']],
  ['two pads with one file name', ['pad=a-b:sink', 'pad=a/b:sink']],
])('flows that would write one file are refused: %s', async (_, flows) => {
  const pipeline = `${frames()} ! identity name=a/b ! fakesink name=a-b`;
  const project = createProject({ 't.validatetest': testFile({ pipeline, flows }) });
  const { test } = await project.run(['-u', '.']);
  expect(test.outcome).toBe('error');
  expect(wording(test)).toContain('log-a-b-sink-');
  expect(expectations(project)).toEqual([]);
});

test('one pad may have two flows with their own folders', async () => {
  const flows = [
    `pad=sink:sink, ${into('events')}`,
    `pad=sink:sink, record-buffers=true, ${into('buffers')}`,
  ].map((flow, index) => `${flow}, actual-results-dir="$(test_dir)/actual-${index}"`);
  const project = createProject({ 't.validatetest': testFile({ flows }) });
  await project.run();
  expect((await project.run()).test.outcome).toBe('passed');
  expect(expectations(project).map((file) => project.read(file).includes('buffer:'))).toEqual([true, false]);
});

test('two tests of one run cannot record different logs into one file', async () => {
  const recording = (count) =>
    testFile({
      pipeline: `${frames(count)} ! fakesink name=sink`,
      flows: [`pad=sink:sink, record-buffers=true, ${into('shared')}`],
    });
  const project = createProject({ 'a.validatetest': recording(2), 'b.validatetest': recording(3) });
  const { code, stdout } = await project.run(['-u', '.']);
  expect(code).toBe(18);
  expect(stdout).toContain('log-sink-sink-expected');
});
