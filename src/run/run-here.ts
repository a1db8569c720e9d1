// Runs a job in the command's own process. A run of one test has no time to start a second Node.
import { ProcessSource } from '../gst/process-source.js';
import type { Link } from '../host/link.js';
import { optimizeLater } from '../support/optimize-later.js';
import { addReport, newRun, type JobRun, type RunnerOptions } from './job-run.js';
import type { Job } from './protocol.js';
import { superviseJob } from './worker/supervise.js';

/** Code of the user's, or a link to another machine, could hang this process. Only a worker can be killed for that. */
export function canRunHere({ require, host }: Job): boolean {
  return require.length === 0 && !host.command && !host.wrapper && !host.tracesLeaks;
}

export async function runHere(job: Job, options: RunnerOptions, earlyLink?: Link): Promise<JobRun> {
  optimizeLater();
  const run = newRun();
  const source = new ProcessSource(job.host, earlyLink);
  await superviseJob(job, source, (report) => addReport(run, report, options), options);
  source.close();
  return run;
}
