// The rounds of a test with `repeats`. They all must log the same before the last of them may record.
import { readFileSync } from 'node:fs';
import type { RunnerTestCase } from 'vitest';
import { describeFlow } from '../expectations/describe-flow.js';
import { explainLogs } from '../expectations/explain/explain.js';
import { FlowError } from '../streams/flow-error.js';

interface Log {
  readonly name: string;
  readonly file: string;
}

interface Rounds {
  /** The logs of the first round that passed, by point. */
  readonly first: ReadonlyMap<string, Uint8Array>;
  readonly passed: Set<number>;
}

const roundsByTest = new WeakMap<RunnerTestCase, Rounds>();

function differenceFrom(first: Rounds['first'], logs: readonly Log[]): string | undefined {
  if (logs.length !== first.size || logs.some(({ name }) => !first.has(name)))
    return 'It opened other points.';
  for (const { name, file } of logs) {
    const explanation = explainLogs({ bytes: first.get(name)!, name: 'the first round' }, { file });
    if (!explanation) continue;
    return describeFlow({ pad: name, status: 'mismatched', expectationFile: 'the first round', explanation });
  }
  return undefined;
}

/** Takes the logs of a round that has passed, and says whether to record them. Throws if none ever may be. */
export function isRoundToRecord(test: RunnerTestCase, logs: readonly Log[]): boolean {
  const { repeats = 0, result } = test;
  if (repeats === 0) return true;
  const round = result?.repeatCount ?? 0;
  const rounds = roundsByTest.get(test) ?? {
    first: new Map(logs.map(({ name, file }) => [name, readFileSync(file)])),
    passed: new Set(),
  };
  roundsByTest.set(test, rounds);
  const difference = differenceFrom(rounds.first, logs);
  if (difference !== undefined) {
    throw new FlowError(`Round ${round + 1} differs from the first, so nothing was recorded.\n${difference}`);
  }
  rounds.passed.add(round);
  if (round < repeats) return false;
  if (rounds.passed.size > repeats) return true;
  throw new FlowError('An earlier round of this test failed, so nothing was recorded.');
}
