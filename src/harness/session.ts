// The life of a harness: it starts at its first use, pushes one thing at a time, and closes once.
import { setTimeout as pause } from 'node:timers/promises';
import type { CrankClock } from '../gst/harness/crank-clock.js';
import type { Rig } from '../gst/harness/rig.js';
import { Inbox } from './inbox.js';
import { PadLogs } from './pad-logs.js';
import { Renumbering } from './renumbering.js';
import { closeBeforeExit } from './unclosed.js';
import { Waiting } from './waiting.js';

/** A short timeout, meant for pulls, must not cut a start or a stop short. */
const leastStateTimeout = 30_000;

export class Session {
  readonly waiting = new Waiting(
    () => this.likelyCause(),
    (failure) => this.logs.spoil(failure),
  );
  readonly inbox: Inbox;
  readonly logs: PadLogs;
  private readonly onClosing = closeBeforeExit(() => this.close());
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly rig: Rig,
    readonly timeout: number,
    keepsBuffers: boolean,
  ) {
    const renumbering = new Renumbering();
    this.inbox = new Inbox(rig, renumbering, keepsBuffers, () => this.waiting.notify());
    this.logs = new PadLogs(rig, renumbering);
    rig.watchBus({
      error: (description) => this.waiting.fail(description),
      eos: () => {
        this.inbox.hasEnded ||= !rig.output;
        this.waiting.notify();
      },
    });
  }

  get hasStarted(): boolean {
    return this.starting !== undefined;
  }

  start(): Promise<void> {
    return (this.starting ??= this.play());
  }

  /** Native calls, while the elements play. */
  async call<T>(what: string, run: () => Promise<T>): Promise<T> {
    await this.start();
    const result = await this.waiting.call(what, this.timeout, run);
    this.waiting.checkFailure();
    return result;
  }

  /** As `call`, after all that was asked for this way before. */
  inTurn<T>(what: string, run: () => Promise<T>): Promise<T> {
    const started = this.start();
    const turn = Promise.allSettled([started, this.lastTurn]).then(() => this.call(what, run));
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  async until<T>(what: string, timeout: number, find: () => T | undefined): Promise<T> {
    this.waiting.checkOpen();
    await this.start();
    return this.waiting.until(what, timeout, find);
  }

  /** The test clock does not announce a new waiter, so this looks for one every millisecond. */
  async crank(clock: CrankClock, timeout: number): Promise<bigint> {
    const crank = async (): Promise<bigint | undefined> =>
      (await clock.tryCrank()) ? clock.time : undefined;
    await this.start();
    for (const deadline = performance.now() + timeout; ; await pause(1)) {
      const time = await this.call('the clock to wake its waiter', crank);
      if (time !== undefined) return time;
      if (performance.now() > deadline) throw this.waiting.timedOut('anything to wait on the clock', timeout);
    }
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async play(): Promise<void> {
    const timeout = Math.max(this.timeout, leastStateTimeout);
    const isPlaying = await this.waiting.call('the elements to start', timeout, () => this.rig.play());
    if (!isPlaying) this.waiting.failNow('The elements refused to start. GST_DEBUG=3 may show why.');
  }

  private async shutDown(): Promise<void> {
    const { rig, waiting } = this;
    this.onClosing();
    const callsReturned = waiting.close();
    this.inbox.close();
    const stop = async (): Promise<void> => {
      await this.starting?.catch(() => {});
      await rig.stop();
      await callsReturned;
      await rig.free();
    };
    await waiting.within('the elements to stop', Math.max(this.timeout, leastStateTimeout), stop());
    this.logs.end();
    waiting.checkUnshownFailure();
  }

  private likelyCause(): string {
    if (this.inbox.isFull) return 'The output is full: pull its buffers, or set keepBuffers to false.';
    if (!this.closing && this.rig.clock?.hasWaiter) return 'An element waits on the test clock: crank it.';
    return 'If the elements only need longer, raise the timeout.';
  }
}
