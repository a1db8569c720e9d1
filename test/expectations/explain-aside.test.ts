import { expect, test } from 'vitest';
import { explainAside } from '../../src/expectations/explain-aside.js';
import { createProject } from '../support/project.js';
import { buffers, explain, source } from './explain/logs.js';

function request(expected, actual, comparison) {
  const project = createProject({ expected: source(expected).bytes, actual: source(actual).bytes });
  return {
    expected: { file: project.path('expected') },
    actual: { file: project.path('actual') },
    comparison,
  };
}

const long = buffers(10_000);

test('the event loop goes on while long logs are explained', async () => {
  const changed = long.toSpliced(5, 3);
  const explaining = explainAside(request(long, changed));
  expect(
    await Promise.race([explaining, new Promise((resolve) => setImmediate(resolve, 'other work'))]),
  ).toBe('other work');
  expect(await explaining).toEqual(explain(long, changed));
});

test('long logs are compared with their options, and bad input keeps its place', async () => {
  const bare = buffers(10_000, undefined, () => ({ dur: undefined }));
  const options = { ignoredFields: { buffer: ['dur'] }, readChunk() {} };
  expect(await explainAside(request(long, bare, { options }))).toBeUndefined();
  await expect(explainAside(request(long.with(7, '<<<<<<< HEAD'), long))).rejects.toMatchObject({
    name: 'InputError',
    location: { line: 8 },
  });
});
