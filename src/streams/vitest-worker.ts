// Vitest ends its workers without the events of a process's end. This is what it offers in their place.

export interface VitestTask {
  readonly file?: VitestTask;
  readonly tasks?: readonly VitestTask[];
  readonly result?: { readonly state?: string };
  readonly context?: { onTestFinished(hook: () => void): void };
}

interface VitestWorker {
  readonly current?: VitestTask;
  onCleanup?(hook: () => Promise<void>): void;
}

/** Undefined outside Vitest. */
export function vitestWorker(): VitestWorker | undefined {
  return (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__;
}
