import { expect } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';

export const flows = ['pad=sink:sink, buffers-checksum=md5'];
export const coloured = (pattern, count = 3) =>
  testFile({ pipeline: `${frames(count, `pattern=${pattern}`)} ! fakesink name=sink`, flows });

/** Never ends by itself. */
export const endless = testFile({ pipeline: `${frames(-1, 'is-live=true')} ! fakesink name=sink`, flows });

export const expectationOf = (name) => `${name}/flow-expectations/log-sink-sink-expected`;

/** A project of passing tests with these names, whose expectations are recorded. */
export async function recordedProject(...names) {
  const project = createProject(
    Object.fromEntries(names.map((name) => [`${name}.validatetest`, coloured('red')])),
  );
  expect((await project.run()).tests.map(({ outcome }) => outcome)).toEqual(names.map(() => 'skipped'));
  return project;
}

export const outcomes = ({ tests }) =>
  tests.map(({ file, outcome }) => `${file.replace('.validatetest', '')} ${outcome}`);

/** Every file of the project but the actual logs, with its content. */
export const contentsOf = (project) =>
  Object.fromEntries(
    project
      .list()
      .filter((file) => !/^(logs\/|tmux)/.test(file))
      .map((file) => [file, project.read(file)]),
  );
