// Where the tests of this command run.
import type { EarlyStart } from '../src/run/early-start.js';
import type { Runner } from '../src/run/job-run.js';
import { canRunHere, runHere } from '../src/run/run-here.js';
import { WorkerPool } from '../src/run/worker-process.js';

/** The launcher passes it to the bundle. */
declare const earlyStart: EarlyStart;

let { link } = earlyStart;
let hasRunHere = false;
const pool = new WorkerPool(earlyStart.worker);

export const runInWorkers: Runner = pool.run;

/** For a command that runs a single test. */
export const runAlone: Runner = (job, options) => {
  if (!canRunHere(job)) return pool.run(job, options);
  const early = link;
  link = undefined;
  hasRunHere = true;
  pool.rest();
  return runHere(job, options, early);
};

/** Ends every process that waits for a test, so that the next test sees the environment and the plugins anew. */
export function restRunners(): void {
  pool.rest();
  link?.child.kill();
  link = undefined;
}

/** For when the command is done. A test that ran here may have left timers, which must not keep it from exiting. */
export function endRunners(): void {
  restRunners();
  if (hasRunHere) setTimeout(() => process.stdout.write('', () => process.exit())).unref();
}
