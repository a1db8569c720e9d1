// The life of a harness: it starts at its first use, hears of every failure, and closes once.
import type { Connection } from '../gst/harness/connection.js';
import type { Rig } from '../gst/harness/rig.js';
import { inOrder } from '../gst/tap/queue.js';
import type { TestClock } from '../gst/test-clock.js';
import { checkedFields, checkedTimeout } from './arguments.js';
import { FlowPoints } from './flow-points.js';
import { leastStateTimeout, type HarnessProcess } from './harness-process.js';
import { Messages } from './messages.js';
import type { Outbox } from './outbox.js';
import { Renumbering } from './renumbering.js';
import type { ReceivedMessage, WaitOptions } from './values.js';
import { Waiting } from './waiting.js';

export interface SessionSettings {
  readonly timeout: number;
  readonly keepBuffers: boolean;
  readonly expectedCriticals: RegExp | undefined;
}

export class Session {
  readonly waiting = new Waiting(
    () => this.likelyCause(),
    (failure) => this.logs.spoil(failure),
  );
  readonly timeout: number;
  readonly keepsBuffers: boolean;
  readonly renumbering = new Renumbering();
  readonly logs = new FlowPoints(() => this.catchUp(), this.renumbering);
  readonly outputs: { readonly outbox: Outbox; readonly connection: Connection }[] = [];
  /** Whether every sink element has reached the end of its stream. */
  haveSinksEnded = false;
  private readonly messages = new Messages();
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly process: HarnessProcess,
    { timeout, keepBuffers, expectedCriticals }: SessionSettings,
  ) {
    this.timeout = timeout;
    this.keepsBuffers = keepBuffers;
    void process.failure.then((failure) => this.waiting.abandon(failure));
    rig.watch({
      message: (message) => {
        const { type, source, problem } = message;
        this.messages.add(message);
        this.haveSinksEnded ||= type === 'eos';
        if (type !== 'error' || !problem) return this.waiting.notify();
        const debug = problem.debug && `\n${problem.debug}`;
        this.waiting.fail(`${source?.name ?? 'An element'} reported an error: ${problem.message}${debug}`);
      },
      log: (level, text) => {
        if (level === 'warning') console.warn(`GLib warning: ${text}`);
        else if (!expectedCriticals || text.search(expectedCriticals) < 0)
          this.waiting.fail(`An element logged a GLib critical: ${text}`);
      },
    });
  }

  timeoutOf(options: WaitOptions = {}): number {
    return checkedTimeout(checkedFields('The options object', options, ['timeout']).timeout ?? this.timeout);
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
    return this.callAsIs(what, run);
  }

  /** Native calls, whether or not the elements play. */
  async callAsIs<T>(what: string, run: () => Promise<T>): Promise<T> {
    const result = await this.waiting.call(what, this.timeout, run);
    this.waiting.checkFailure();
    return result;
  }

  /** An error may be the very message that is waited for, also one that keeps the elements from starting. */
  async nextMessage(type: string | undefined, timeout: number): Promise<ReceivedMessage> {
    const { waiting, messages } = this;
    waiting.checkOpen();
    await this.start().catch(() => {});
    const what = type === undefined ? 'a message' : `the message "${type}"`;
    const message = await waiting.until(
      what,
      timeout,
      () => messages.take(type),
      () => messages.summary,
    );
    if (message.type === 'error') waiting.markShown(String(message.fields.message));
    return message;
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
    for (const { outbox } of this.outputs) outbox.close();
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
    const full = this.outputs.find(({ outbox }) => outbox.isFull)?.connection.own.name;
    if (full !== undefined) {
      const output = full === 'output' ? 'The output' : `The output "${full}"`;
      return `${output} is full: pull its buffers, or set keepBuffers to false.`;
    }
    const canAsk = !this.closing && !this.process.isGone;
    const awaited = this.outputs.find(({ connection }) => connection.isAwaited)?.connection;
    if (canAsk && awaited) return awaited.absence;
    if (canAsk && this.rig.clock?.hasWaiter) return 'An element waits on the test clock: crank it.';
    if (this.rig.hasSeveralInputs)
      return 'An element may hold one input back until the others have data: await their pushes together.';
    return 'If the elements only need longer, raise the timeout.';
  }
}
