// The parent's end of a test's process. The timeout lives here, since no timer ends a deadlock from inside.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Issue } from '../issues/issue-log.js';
import type { Activity } from '../scenario/host.js';
import { builtFile } from '../support/installation.js';
import type { Message } from './outcome.js';
import { channel, type Completion, type Job, type RecordedLog, type Report } from './protocol.js';
import { handover, spawnWorker } from './spawn-worker.js';
import { startTimer } from '../support/timer.js';

export interface WorkerRun {
  readonly recordings: RecordedLog[];
  readonly issues: Issue[];
  readonly messages: Message[];
  activity?: Activity;
  completion?: Completion;
  /** Why the parent ended the process. */
  killedFor?: 'timeout' | 'interruption';
  /** How the process ended, unless that was with code 0: `signal SIGSEGV` or `exit code 1`. */
  death?: string;
  output: string;
}

export interface WorkerOptions {
  /** In seconds. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
  /** Gets what the process prints, which is then not kept. */
  readonly onOutput?: (text: string, stream: 'stdout' | 'stderr') => void;
}

const keptOutput = 8000;

/** Set from the first spare worker until the last is dismissed. */
let suite: { registryStamp?: string } | undefined;

class WorkerProcess {
  private readonly pipe: Socket | undefined;
  private readonly run: WorkerRun = { recordings: [], issues: [], messages: [], output: '' };
  private readonly closed: Promise<void>;
  private onOutput: WorkerOptions['onOutput'];

  constructor(
    private readonly child: ChildProcess = spawnWorker(builtFile('validateflow.cjs'), suite?.registryStamp),
  ) {
    const { run } = this;
    this.pipe = this.child.stdio?.[channel] as Socket | undefined;
    this.closed = new Promise((resolve) => {
      this.child.on('close', () => resolve());
      this.child.on('error', ({ message }) => {
        run.messages.push({ level: 'error', text: `The test's process could not be started: ${message}` });
        resolve();
      });
    });
    this.child.on('exit', (code, signal) => {
      if (code !== 0) run.death = signal ? `signal ${signal}` : `exit code ${code}`;
      this.killGroup();
    });
    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        if (this.onOutput) this.onOutput(text, stream);
        else run.output = (run.output + text).slice(-keptOutput);
      });
    }
    let unread = '';
    // A process that died early cannot take its job. Its exit says so.
    this.pipe?.on('error', () => {});
    this.pipe?.setEncoding('utf8').on('data', (text: string) => {
      const lines = (unread + text).split('\n');
      unread = lines.pop() ?? '';
      for (const line of lines) this.receive(JSON.parse(line) as Report);
    });
  }

  async work(job: Job, { timeout, signal, onOutput }: WorkerOptions): Promise<WorkerRun> {
    this.onOutput = onOutput;
    this.pipe?.write(`${JSON.stringify(job)}\n`);
    const interrupt = (): void => this.kill('interruption');
    // If this process was busy past the deadline, the test may have ended in time: look at the pipes first.
    const expire = (): void => void setImmediate(() => this.kill('timeout'));
    const timer = startTimer(timeout * 1000, expire);
    if (signal?.aborted) interrupt();
    signal?.addEventListener('abort', interrupt);
    await this.closed;
    clearTimeout(timer);
    signal?.removeEventListener('abort', interrupt);
    return this.run;
  }

  kill(reason: WorkerRun['killedFor']): void {
    const isRunning = this.child.exitCode === null && this.child.signalCode === null;
    if (isRunning) {
      this.run.killedFor = reason;
      this.killGroup();
    }
    // A daemon that the test started may have left the group, and would hold these open for ever.
    this.child.stdout?.destroy();
    this.child.stderr?.destroy();
  }

  private killGroup(): void {
    try {
      if (this.child.pid !== undefined) process.kill(-this.child.pid, 'SIGKILL');
    } catch {
      this.child.kill('SIGKILL');
    }
  }

  private receive(report: Report): void {
    if ('registryStamp' in report) Object.assign(suite ?? {}, report);
    else if ('recording' in report) this.run.recordings.push(report.recording);
    else if ('issue' in report) this.run.issues.push(report.issue);
    else if ('message' in report) this.run.messages.push(report.message);
    else Object.assign(this.run, report);
  }
}

let spare = handover.validateflowWorker && new WorkerProcess(handover.validateflowWorker);
delete handover.validateflowWorker;

/** Starts a process for the next test, which loads GStreamer meanwhile. Pair it with `dismissSpareWorker`. */
export function startSpareWorker(): void {
  suite ??= {};
  spare ??= new WorkerProcess();
}

export function dismissSpareWorker(): void {
  spare?.kill('interruption');
  spare = suite = undefined;
}

export function runInWorker(job: Job, options: WorkerOptions): Promise<WorkerRun> {
  const worker = spare ?? new WorkerProcess();
  spare = undefined;
  return worker.work(job, options);
}
