// Vitest ends its workers without the events of a process's end. This is what it offers in their place.

export interface VitestTask {
  readonly file?: VitestTask;
  readonly tasks?: readonly VitestTask[];
  readonly result?: { readonly state?: string; readonly pending?: boolean; readonly repeatCount?: number };
  readonly context?: { onTestFinished(hook: () => void): void };
}

interface VitestWorker {
  readonly current?: VitestTask;
  onCleanup?(hook: () => Promise<void>): void;
}

/** For a test that is finishing. With both repeats and retries, Vitest 4.0 leaves one that passed as `run`. */
export function isPassing({ result }: Pick<VitestTask, 'result'>): boolean {
  return (result?.state === 'pass' || result?.state === 'run') && !result.pending;
}

/** Vitest's own object, which is only read. Undefined outside Vitest. */
export function vitestWorker(): VitestWorker | undefined {
  return (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__;
}
