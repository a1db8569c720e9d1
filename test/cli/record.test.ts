import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { createProject, frames } from '../support/project.js';
import { contentsOf, expectationOf, outcomes } from './projects.js';

const pipeline = `${frames()} ! fakesink name=sink`;
const record = (project, options, words = pipeline.split(' ')) =>
  project.cli(['record', ...options, '--', ...words]);

test('prints the log, and leaves no file', async () => {
  const project = createProject({ 'some text, here': 'abc' });
  const words = ['filesrc', 'location=some text, here', '!', 'fakesink', 'name=sink'];
  const { code, stdout } = await record(project, ['--pad', 'sink:sink', '--checksum', 'sha1'], words);
  expect(code).toBe(0);
  expect(stdout.match(/checksum=\w+/g)).toEqual([
    `checksum=${createHash('sha1').update('abc').digest('hex')}`,
  ]);
  expect(stdout).toMatch(/^event stream-start: [^]*\nevent eos: \(no structure\)\n$/);
  expect(project.list()).toEqual(['some text, here']);
});

test('several pads are printed under their names', async () => {
  const { stdout } = await record(createProject(), ['--pad', 'src:src', '--pad', 'sink:sink']);
  expect(stdout.match(/^==> .*/gm)).toEqual(['==> src:src <==', '==> sink:sink <==']);
  expect(stdout.match(/^buffer: /gm)).toHaveLength(6);
});

test('--save writes a test that passes, with the log that would be printed', async () => {
  const project = createProject();
  const options = ['--pad', 'sink:sink', '--checksum', 'md5'];
  expect((await record(project, [...options, '--save', 'new.validatetest'])).code).toBe(0);
  expect(project.read(expectationOf('new'))).toBe((await record(project, options)).stdout);
  expect(outcomes(await project.run())).toEqual(['new passed']);
});

test.each(['new.validatetest', expectationOf('new')])('--save never replaces %s', async (file) => {
  const project = createProject({ [file]: 'mine' });
  const { code, stderr } = await record(project, ['--pad', 'sink:sink', '--save', 'new.validatetest']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('exists already')]);
  expect(contentsOf(project)).toEqual({ [file]: 'mine' });
});

test.each([
  ['a pad that never appears', 'other:sink', pipeline, 'sink:sink'],
  ['an element that does not exist', 'sink:sink', 'nosuchelement ! fakesink name=sink', 'nosuchelement'],
])('%s prints no log and saves nothing', async (_, pad, words, named) => {
  const project = createProject();
  for (const options of [[], ['--save', 'new.validatetest']]) {
    const result = await record(project, ['--pad', pad, ...options], [words]);
    expect(result).toMatchObject({ code: 18, stdout: '', stderr: expect.stringContaining(named) });
  }
  expect(contentsOf(project)).toEqual({});
});
