// The two places where we rely on Vitest's inner workings.
import type { ExpectStatic, RunnerTestCase } from 'vitest';
import type { GenerationMode } from '../expectations/generation.js';
import { isPassing } from '../streams/vitest-worker.js';

interface SnapshotState {
  readonly snapshotUpdateState?: string;
  /** All that Vitest 4.0 has. */
  readonly _updateSnapshot?: string;
}

const modesByUpdateState: Readonly<Record<string, GenerationMode>> = { all: 'enabled', none: 'disabled' };

/** What `--update` and CI ask for; undefined in an ordinary run. */
export function updateMode(expect: ExpectStatic): GenerationMode | undefined {
  const { snapshotState } = expect.getState() as object as { snapshotState?: SnapshotState };
  return modesByUpdateState[snapshotState?.snapshotUpdateState ?? snapshotState?._updateSnapshot ?? ''];
}

/**
 * Shows a test that has passed so far as skipped. `context.skip` would erase its soft failures, and those
 * of hooks that are still to run; this state gives way to any failure.
 */
export function showAsSkipped(test: RunnerTestCase, note: string): void {
  const { result } = test;
  // Vitest ends the repeats of a skipped test, and forgets those that failed.
  if (!result || !isPassing(test) || (result.repeatCount && result.errors?.length)) return;
  Object.assign(result, { state: 'skip', note });
}
