// Sees one job through: gives it a process, holds its timeout, and says how it ended.
import { StringDecoder } from 'node:string_decoder';
import { describeEnding, whenStarted, type ProcessSource } from '../../gst/process-source.js';
import { tap } from '../../gst/tap/queue.js';
import type { Ending, Host } from '../../host/host.js';
import { ProcessGone, type ProcessListener, type TestProcess } from '../../host/test-process.js';
import type { TracedProgram } from '../../host/traced-program.js';
import type { ProgramWatcher } from '../../kinds/kind.js';
import { kindOf } from '../../kinds/kinds.js';
import { InputError } from '../../support/input-error.js';
import { startTimer } from '../../support/timer.js';
import { whenAborted, type RunnerOptions } from '../job-run.js';
import type { Job, JobEnding, Report } from '../protocol.js';
import { runJob, type JobControl } from './run-job.js';

/** How long a call may block after the timeout, while the test is asked where it is stuck. */
const diagnosisMilliseconds = 1000;
/** How long after the timeout a host on another device ends the test by itself, should the link be down. */
const abandonedSeconds = 5;

let failCurrentJob: ((error: unknown) => void) | undefined;

/** What is left of a test may still call its process from a timer. Anything else fails the test that runs now. */
function onUncaught(error: unknown): void {
  if (error instanceof ProcessGone) return;
  if (!failCurrentJob) throw error;
  failCurrentJob(error);
}

class Supervision implements ProcessListener, JobControl {
  explainHang: JobControl['explainHang'];
  readonly over: Promise<void>;
  private process: TestProcess | undefined;
  private program: TracedProgram | undefined;
  private hasCompleted = false;
  private isOver = false;
  private hasExpired = false;
  private markOver = (): void => {};
  private readonly deadline: number;
  private readonly decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };

  constructor(
    private readonly job: Job,
    private readonly source: ProcessSource,
    private readonly report: (report: Report) => void,
    readonly finishRequested: Promise<void>,
  ) {
    this.deadline = performance.now() + job.timeoutMs;
    this.over = new Promise((resolve) => (this.markOver = resolve));
  }

  async run(): Promise<void> {
    if (kindOf(this.job.plan.tool).startsOwnProcess) {
      this.send({ completion: await runJob(this.job, this) });
      return this.finish({ staysReady: this.job.require.length === 0 });
    }
    const process = (this.process = this.source.open(this));
    void process.ended.then((ending) => this.ended(ending, process));
    this.occupy(process.host);
    await whenStarted(process);
    this.reportPlatform(process);
    await process.run(async () => {
      this.send({ completion: await runJob(this.job, this) });
      this.hasCompleted = true;
      this.source.noteSlowPlugin();
      this.send({ activity: { text: 'ending its process' } });
      tap.vf_exit();
    });
  }

  startProgram(args: readonly string[], watcher: ProgramWatcher): TracedProgram {
    if (this.isOver) throw new ProcessGone();
    this.program = this.source.trace(args, {
      error: this.error,
      stillWaiting: (milliseconds) => this.stillWaiting(milliseconds),
      output: (bytes, stream) => {
        this.output(bytes, stream);
        if (stream === 'stderr') watcher.errorOutput(bytes);
      },
      joined: (process) => {
        watcher.joined(process);
        void process.ready.then(() => this.reportPlatform(process));
      },
    });
    this.occupy(this.program.host);
    return this.program;
  }

  readonly send = (report: Report): void => {
    if (!this.isOver) this.report(report);
  };

  output(bytes: Buffer, stream: 'stdout' | 'stderr'): void {
    this.send({ printed: this.decoders[stream].write(bytes), stream });
  }

  readonly error = (error: unknown): void => {
    // `ended` follows, and says why.
    if (error instanceof ProcessGone) return;
    const isInput = error instanceof InputError;
    const text = isInput
      ? error.reason
      : `The test's process failed: ${error instanceof Error ? error.stack : String(error)}`;
    this.send({ message: { level: 'error', text, location: isInput ? error.location : undefined } });
    this.finish({});
  };

  stillWaiting(milliseconds: number): void {
    if (performance.now() > this.deadline && milliseconds > diagnosisMilliseconds)
      this.finish({ killedFor: 'timeout' });
  }

  readonly expire = (): void => {
    if (this.hasExpired || this.isOver) return;
    this.hasExpired = true;
    let hangCause: string | undefined;
    try {
      for (const process of this.process ? [this.process] : (this.program?.processes ?? []))
        hangCause ??= process.run(() => this.explainHang?.());
    } catch (error) {
      if (!(error instanceof ProcessGone)) throw error;
    }
    this.finish({ killedFor: 'timeout', hangCause });
  };

  finish(ending: JobEnding): void {
    const host = this.isOver ? undefined : (this.process ?? this.program)?.host;
    const linkFault = ending.killedFor === 'timeout' ? host?.describeSilence() : undefined;
    this.process?.end();
    this.program?.end();
    host?.endAfter(0);
    this.send({ ending: { ...ending, linkFault, isOver: true } });
    this.isOver = true;
    this.markOver();
  }

  private occupy(host: Host): void {
    void host.keepAlive(this.over);
    host.endAfter(this.job.timeoutMs / 1000 + abandonedSeconds);
  }

  private reportPlatform({ host, readiness }: TestProcess): void {
    const { system = '', architecture = '' } = host.greeting ?? {};
    this.send({ platform: { gstreamer: readiness!.version.join('.'), system, architecture } });
  }

  private ended(ending: Ending, { host, readiness }: TestProcess): void {
    if (this.isOver) return;
    const isOrderly = this.hasCompleted && !ending.death && !ending.hostFailure;
    // A custom action may have changed anything in this process, and counts on a fresh one.
    if (isOrderly) return this.finish({ staysReady: this.job.require.length === 0 });
    const wrapper = this.hasCompleted && ending.death && host.choice.wrapper;
    const text = wrapper
      ? `The wrapper (${wrapper.join(' ')}) ended with ${ending.death}.`
      : describeEnding(ending, host);
    if (readiness && !wrapper) this.finish({ death: text });
    else this.error(new InputError(text));
  }
}

/** The last report is the `ending`. */
export async function superviseJob(
  job: Job,
  source: ProcessSource,
  report: (report: Report) => void,
  { signal, finishSignal }: Pick<RunnerOptions, 'signal' | 'finishSignal'>,
): Promise<void> {
  const finishRequested = new Promise<void>((resolve) => whenAborted(finishSignal, resolve));
  const supervision = new Supervision(job, source, report, finishRequested);
  const interrupt = (): void => supervision.finish({ killedFor: 'interruption' });
  // If this process was busy past the deadline, the test may have ended in time: look at the pipes first.
  const timer = startTimer(job.timeoutMs, () => void setImmediate(supervision.expire));
  if (!process.listeners('uncaughtException').includes(onUncaught))
    process.on('uncaughtException', onUncaught);
  failCurrentJob = supervision.error;
  signal?.addEventListener('abort', interrupt);
  if (signal?.aborted) interrupt();
  else supervision.run().catch(supervision.error);
  await supervision.over;
  clearTimeout(timer);
  signal?.removeEventListener('abort', interrupt);
  failCurrentJob = undefined;
}
