// The two places where we rely on Vitest's inner workings.
import type { ExpectStatic, RunnerTestCase } from 'vitest';
import type { GenerationMode } from '../expectations/generation.js';

const modesByUpdateState: Readonly<Record<string, GenerationMode>> = { all: 'enabled', none: 'disabled' };

/** What `--update` and CI ask for; undefined in an ordinary run. */
export function updateMode(expect: ExpectStatic): GenerationMode | undefined {
  const { snapshotState } = expect.getState() as { snapshotState?: { snapshotUpdateState?: string } };
  return modesByUpdateState[snapshotState?.snapshotUpdateState ?? ''];
}

/**
 * Shows a test that has passed so far as skipped. `context.skip` would erase its soft failures, and those
 * of hooks that are still to run; this state gives way to any failure.
 */
export function showAsSkipped({ result }: RunnerTestCase, note: string): void {
  if (result?.state !== 'pass') return;
  Object.assign(result, { state: 'skip', note });
}
