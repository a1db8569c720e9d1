// The command's end of a worker. A worker holds the timeout of its test; this holds a later one for the worker itself.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { builtFile } from '../support/installation.js';
import { startTimer } from '../support/timer.js';
import { spawnWorker } from './early-start.js';
import { addReport, newRun, whenAborted, type JobRun, type Runner, type RunnerOptions } from './job-run.js';
import { finishLine, reportChannel, type Job, type JobEnding, type Report } from './protocol.js';

/** How long after its timeout a worker may still say where the test was stuck. */
const graceMilliseconds = 2000;

class WorkerProcess {
  /** Its last test ended in good order, and left nothing behind in it. */
  isReusable = true;
  readonly closed: Promise<void>;
  private current: { run: JobRun; options: RunnerOptions; finish(): void } | undefined;

  constructor(private readonly child: ChildProcess = spawnWorker(builtFile('validateflow.cjs'))) {
    this.closed = new Promise((resolve) => {
      child.on('close', () => resolve());
      child.on('error', ({ message }) => {
        this.receive({
          message: { level: 'error', text: `The test's process could not be started: ${message}` },
        });
        resolve();
      });
    });
    child.on('exit', (code, signal) => {
      const how = signal ? `crashed, with signal ${signal}` : `ended early, with exit code ${code}`;
      this.conclude({ death: `The test's worker ${how}.` });
      this.kill();
    });
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream]?.setEncoding('utf8').on('data', (printed: string) => this.receive({ printed, stream }));
    let unread = '';
    // A worker that died early cannot take its job. Its exit says so.
    child.stdin?.on('error', () => {});
    (child.stdio?.[reportChannel] as Socket | undefined)?.setEncoding('utf8').on('data', (text: string) => {
      const lines = (unread + text).split('\n');
      unread = lines.pop() ?? '';
      for (const line of lines) this.receive(JSON.parse(line) as Report);
    });
  }

  async work(job: Job, options: RunnerOptions): Promise<JobRun> {
    const { signal } = options;
    const run = newRun();
    const finished = new Promise<void>((finish) => (this.current = { run, options, finish }));
    this.child.stdin?.write(`${JSON.stringify(job)}\n`);
    whenAborted(options.finishSignal, () => this.child.stdin?.write(`${finishLine}\n`));
    const stop = (killedFor: JobEnding['killedFor']): void => {
      this.conclude({ killedFor });
      this.kill();
      // A daemon that a custom action started may have left the group, and would hold these open for ever.
      this.child.stdout?.destroy();
      this.child.stderr?.destroy();
    };
    const interrupt = (): void => stop('interruption');
    // If this process was busy past the deadline, the test may have ended in time: look at the pipes first.
    const expire = (): void => void setImmediate(() => this.current?.run === run && stop('timeout'));
    const timer = startTimer(job.timeoutMs + graceMilliseconds, expire);
    if (signal?.aborted) interrupt();
    signal?.addEventListener('abort', interrupt);
    await Promise.race([finished, this.closed]);
    clearTimeout(timer);
    signal?.removeEventListener('abort', interrupt);
    this.current = undefined;
    return run;
  }

  /** Lets it end by itself, which is when it saves its compiled code. */
  dismiss(): void {
    this.child.stdin?.end();
  }

  kill(): void {
    this.isReusable = false;
    try {
      if (this.child.pid !== undefined) process.kill(-this.child.pid, 'SIGKILL');
    } catch {
      this.child.kill('SIGKILL');
    }
  }

  /** Notes an ending as seen from outside. If the worker's own report of its ending arrives later, that wins. */
  private conclude(ending: JobEnding): void {
    const run = this.current?.run;
    if (run && !run.killedFor && !run.death && !run.isOver) Object.assign(run, ending);
  }

  private receive(report: Report): void {
    const { current } = this;
    if (!current) return;
    if ('ending' in report && !current.run.killedFor) current.run.death = undefined;
    addReport(current.run, report, current.options);
    if (!('ending' in report)) return;
    // A worker that does not stay ready exits now. Its output is complete only once its pipes are closed.
    if (report.ending.staysReady) current.finish();
    else this.isReusable = false;
  }
}

/** Keeps workers from test to test. Their hosts have read the environment and the plugins once, at their start. */
export class WorkerPool {
  private readonly idle: WorkerProcess[] = [];
  private early: WorkerProcess | undefined;

  constructor(earlyWorker?: ChildProcess) {
    this.early = earlyWorker && new WorkerProcess(earlyWorker);
  }

  readonly run: Runner = async (job, options) => {
    let worker = this.idle.pop();
    if (!worker) [worker, this.early] = [this.early, undefined];
    if (!worker?.isReusable) worker = new WorkerProcess();
    const run = await worker.work(job, options);
    if (worker.isReusable) this.idle.push(worker);
    return run;
  };

  /** Ends the workers that have no test. It starts new ones if it is used again. */
  rest(): void {
    for (const worker of this.idle.splice(0)) worker.dismiss();
    this.early?.kill();
    this.early = undefined;
  }
}

export const runInNewWorker: Runner = (job, options) => {
  const pool = new WorkerPool();
  return pool.run(job, options).finally(() => pool.rest());
};
