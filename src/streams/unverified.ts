// A flow that is never verified checks nothing, so it fails its test, its test file or else its process.
import { FlowError } from './flow-error.js';
import { holdJestFailure } from './runners/jest.js';
import { afterMochaRun } from './runners/mocha.js';
import { afterVitestTests } from './runners/vitest.js';

/** Each gives its flow up, and returns the complaint. */
const unverified = new Set<() => Error | undefined>();

function failProcess(): void {
  for (const giveUp of unverified) process.stderr.write(`validateflow: ${giveUp()?.message}\n`);
  process.exitCode ||= 1;
}

/** Returns the function to call once the flow is verified or discarded. `discard` must call it. */
export function insistOnVerifying(expectationsDir: string, discard: () => void): () => void {
  // Made now, so that its stack shows where the flow was made.
  const complaint = new FlowError(
    `The flow of ${expectationsDir} was never verified, so it checked nothing. Await flow.verify().`,
  );
  const giveUp = (): Error | undefined => (unverified.has(giveUp) ? (discard(), complaint) : undefined);
  if (unverified.size === 0) process.on('exit', failProcess);
  unverified.add(giveUp);
  afterVitestTests(giveUp);
  afterMochaRun(() => {
    if (giveUp()) throw complaint;
  });
  const releaseJest = holdJestFailure(complaint);
  return () => {
    releaseJest();
    unverified.delete(giveUp);
    if (unverified.size === 0) process.off('exit', failProcess);
  };
}
