// A flow that is never verified checks nothing, so it fails whatever runs it.
import { FlowError } from './flow-error.js';
import { vitestWorker, type VitestTask } from './vitest-worker.js';

/** Each gives its flow up, and returns the complaint. */
const unverified = new Set<() => string>();

function failProcess(): void {
  for (const abandon of unverified) process.stderr.write(`validateflow: ${abandon()}\n`);
  process.exitCode ||= 1;
}

function runningTests(task: VitestTask | undefined): VitestTask[] {
  if (task?.tasks) return task.tasks.flatMap(runningTests);
  return task?.context && task.result?.state === 'run' ? [task] : [];
}

/** Any of the running tests may have made the flow, so the last of them to finish takes the blame. */
function failVitestTest(abandon: () => string): void {
  const suspects = new Set(runningTests(vitestWorker()?.current?.file));
  for (const test of suspects) {
    test.context?.onTestFinished(() => {
      suspects.delete(test);
      if (suspects.size > 0 || !unverified.has(abandon)) return;
      const complaint = abandon();
      if (test.result?.state === 'pass') throw new FlowError(complaint);
    });
  }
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
