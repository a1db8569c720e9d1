import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { createProject, frames, testFile, wording } from '../support/project.js';

export const endless = (properties = '') => frames(-1, properties);
export const paused = {
  pipeline: `${endless()} ! fakesink name=sink sync=true`,
  meta: 'handles-states=true',
};
export const buffers = 'pad=sink:sink, record-buffers=true, logged-fields="buffer={pts}"';
export const contents = 'pad=sink:sink, buffers-checksum=as-id, logged-fields="buffer={content-id}"';

/** Runs one test on the real GStreamer. `lines` are those of its first log. */
export async function play({ files = {}, args = [], env, ...parts }) {
  const project = createProject({ 'a.validatetest': testFile(parts), ...files });
  const { test, code } = await project.run([...args, 'a.validatetest'], {
    env: typeof env === 'function' ? env(project) : env,
  });
  const logs = test.flows.map(({ actualFile }) =>
    readFileSync(actualFile, 'utf8').split('\n').filter(Boolean),
  );
  const [lines = []] = logs;
  const matching = (pattern) => lines.flatMap((line) => pattern.exec(line)?.[1] ?? []);
  return {
    ...{ project, test, code, logs, lines, matching, said: wording(test) },
    /** The pts of each buffer, in seconds. */
    times: matching(/pts=0:00:([\d.]+)/).map(Number),
    criticals: test.issues
      .filter(({ level, expected }) => level === 'critical' && !expected)
      .map(({ id }) => id),
  };
}

export async function playWell(parts) {
  const result = await play(parts);
  expect(result.code, result.said + result.test.output).toBe(0);
  return result;
}

export async function expectFailure(parts, words, id = 'scenario::execution-error') {
  const result = await play(parts);
  expect(result.criticals, result.said).toContain(id);
  expect(result.said).toMatch(words);
  expect([result.test.outcome, result.code]).toEqual(['failed', 18]);
  return result;
}
