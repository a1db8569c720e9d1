// How long each test took when it last ran from this folder. A long test that starts last leaves the other cores idle.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { shortHash } from '../expectations/locations.js';
import { writeToCache } from '../expectations/temporary-files.js';
import { cacheFolder } from '../support/installation.js';
import type { TestResult } from './outcome.js';
import { nameOfTest, type TestSource } from './plan/test-plan.js';

const durationsFile = (): string => path.join(cacheFolder(), 'durations', `${shortHash(process.cwd())}.json`);

function readDurations(): Map<string, number> {
  try {
    return new Map(JSON.parse(readFileSync(durationsFile(), 'utf8')) as [string, number][]);
  } catch {
    return new Map();
  }
}

/** A new test may be long, so those come first, in the order given. */
export function longestFirst(tests: readonly TestSource[]): TestSource[] {
  const known = readDurations();
  const durations = new Map(tests.map((test) => [test, known.get(nameOfTest(test)) ?? Number.MAX_VALUE]));
  return tests.toSorted((first, second) => durations.get(second)! - durations.get(first)!);
}

export function noteDurations(results: readonly TestResult[]): void {
  const durations = readDurations();
  for (const { file, durationMs } of results) durations.set(file, durationMs);
  writeToCache(durationsFile(), () => JSON.stringify([...durations]));
}
