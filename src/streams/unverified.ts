// A flow that is never verified checks nothing, so it fails whatever runs it.
import { FlowError } from './flow-error.js';

/** Each gives its flow up, and returns the complaint. */
const unverified = new Set<() => string>();

function failProcess(): void {
  for (const abandon of unverified) process.stderr.write(`validateflow: ${abandon()}\n`);
  process.exitCode ||= 1;
}

interface VitestTask {
  readonly type?: string;
  readonly concurrent?: boolean;
  readonly result?: { readonly state?: string };
  readonly context?: { onTestFinished?(hook: () => void): void };
}

interface VitestWorker {
  readonly current?: VitestTask;
}

/** Vitest ends its workers without an 'exit' event, so there the running test takes the blame. */
function failVitestTest(abandon: () => string): void {
  const test = (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__?.current;
  // Among concurrent tests, the "current" one may be any of them.
  if (test?.type !== 'test' || test.concurrent) return;
  test.context?.onTestFinished?.(() => {
    if (!unverified.has(abandon)) return;
    const complaint = abandon();
    if (test.result?.state === 'pass') throw new FlowError(complaint);
  });
}

/** Returns the function to call once the flow is verified or discarded. `discard` must call it. */
export function insistOnVerifying(expectationsDir: string, discard: () => void): () => void {
  const abandon = (): string => {
    discard();
    return `The flow of ${expectationsDir} was never verified, so it checked nothing. Await flow.verify().`;
  };
  if (unverified.size === 0) process.on('exit', failProcess);
  unverified.add(abandon);
  failVitestTest(abandon);
  return () => {
    unverified.delete(abandon);
    if (unverified.size === 0) process.off('exit', failProcess);
  };
}
