// A folder for each test, whatever it is called.
import path from 'node:path';
import type { RunnerTask, RunnerTestCase } from 'vitest';
import { safeFileName, shortHash } from '../expectations/locations.js';

function namesOf(task: RunnerTask): string[] {
  return task.suite ? [...namesOf(task.suite), task.name] : [task.name];
}

function testsIn(task: RunnerTask): RunnerTask[] {
  return task.type === 'suite' ? task.tasks.flatMap(testsIn) : [task];
}

/** Tells apart tests with equal names by their order in the file, which filters and shuffling leave alone. */
function namesakesBefore(test: RunnerTestCase): number {
  const names = JSON.stringify(namesOf(test));
  return testsIn(test.file)
    .filter((other) => other.name === test.name && JSON.stringify(namesOf(other)) === names)
    .indexOf(test);
}

/** The readable part of the name may be shared; the hash of the test's whole identity is not. */
export function expectationFolder(test: RunnerTestCase, expectationsRoot: string): string {
  const { filepath } = test.file;
  const root = path.resolve(path.dirname(filepath), expectationsRoot);
  const names = namesOf(test);
  const file = path.relative(root, filepath).split(path.sep);
  const hash = shortHash(JSON.stringify([file, names, namesakesBefore(test)]));
  const words = names.join(' ').normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const readable = words.match(/[a-z0-9]+/g)?.join('-') ?? 'test';
  const folder = `${readable.slice(0, 60).replace(/-$/, '')}-${hash}`;
  return path.join(root, safeFileName(path.basename(filepath)), folder);
}
