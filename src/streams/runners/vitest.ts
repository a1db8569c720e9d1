import { isPassing, vitestWorker, type VitestTask } from '../vitest-worker.js';

function runningTests(task: VitestTask | undefined): VitestTask[] {
  if (task?.tasks) return task.tasks.flatMap(runningTests);
  return task?.context && task.result?.state === 'run' ? [task] : [];
}

/**
 * Calls `giveUp` once every test that runs now has finished, since any of them may be the caller. The error that
 * it returns fails the last of them. Nothing outside a Vitest test.
 */
export function afterVitestTests(giveUp: () => Error | undefined): void {
  const current = vitestWorker()?.current;
  const tests = new Set(runningTests(current?.file));
  // In a repeat, Vitest 4 leaves a test in the state that the last round gave it.
  if (current?.context && current.result?.repeatCount) tests.add(current);
  for (const test of tests) {
    test.context?.onTestFinished(() => {
      tests.delete(test);
      const error = tests.size === 0 ? giveUp() : undefined;
      if (error && isPassing(test)) throw error;
    });
  }
}
