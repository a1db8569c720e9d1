// The life of a harness: it starts at its first use, pushes one thing at a time, and closes once.
import type { Rig } from '../gst/harness/rig.js';
import { inOrder } from '../gst/tap/queue.js';
import type { TestClock } from '../gst/test-clock.js';
import { FlowPoints } from './flow-points.js';
import { leastStateTimeout, type HarnessProcess } from './harness-process.js';
import { Outbox } from './outbox.js';
import { Renumbering } from './renumbering.js';
import { Waiting } from './waiting.js';

export class Session {
  readonly waiting = new Waiting(
    () => this.likelyCause(),
    (failure) => this.logs.spoil(failure),
  );
  readonly outbox: Outbox;
  readonly logs: FlowPoints;
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly rig: Rig,
    private readonly process: HarnessProcess,
    readonly timeout: number,
    keepsBuffers: boolean,
  ) {
    const renumbering = new Renumbering();
    this.outbox = new Outbox(rig, renumbering, keepsBuffers, () => this.waiting.notify());
    this.logs = new FlowPoints(() => this.catchUp(), renumbering);
    void process.failure.then((failure) => this.waiting.abandon(failure));
    rig.watchBus({
      error: (description) => this.waiting.fail(description),
      eos: () => {
        this.outbox.hasEnded ||= !rig.output;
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

  async crank(clock: TestClock, timeout: number): Promise<bigint> {
    await this.start();
    for (;;) {
      let hasWaiter: true | undefined;
      this.waiting.check();
      void clock.waiter().then(() => ((hasWaiter = true), this.waiting.notify()));
      await this.until('anything to wait on the clock', timeout, () => hasWaiter);
      if (await this.call('the clock to wake its waiter', () => clock.crank())) return clock.time;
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
    const callsReturned = waiting.close();
    this.outbox.close();
    const stop = async (): Promise<void> => {
      await this.starting?.catch(() => {});
      await rig.stop();
      await callsReturned;
      await rig.free();
      await this.process.exit();
    };
    try {
      if (this.process.isGone) await this.process.failure;
      else await waiting.within('the elements to stop', Math.max(this.timeout, leastStateTimeout), stop());
    } finally {
      this.process.end('The harness was closed.');
    }
    this.logs.end();
    waiting.checkUnshownFailure();
  }

  private async catchUp(): Promise<void> {
    if (this.closing) await this.closing.catch(() => {});
    else if (this.process.isGone) await this.process.failure;
    else
      await this.waiting.within('the output', leastStateTimeout, this.process.run(inOrder)).catch(() => {});
  }

  private likelyCause(): string {
    if (this.outbox.isFull) return 'The output is full: pull its buffers, or set keepBuffers to false.';
    if (!this.closing && !this.process.isGone && this.rig.clock?.hasWaiter)
      return 'An element waits on the test clock: crank it.';
    return 'If the elements only need longer, raise the timeout.';
  }
}
