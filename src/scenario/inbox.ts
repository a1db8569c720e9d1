// The bus messages that the scenario has not looked at yet. It takes them one by one, and only while an
// action waits: so how far a scenario gets before EOS or an error ends it does not depend on timing.
import { resumeMainContext } from '../gst/main-context.js';
import type { BusMessage } from '../gst/message.js';
import { inOrder } from '../gst/tap/queue.js';

/** Unwinds the running actions. */
export class ScenarioEnded extends Error {}

/** The same, where a `stop` asked for it. */
export class ScenarioStopped extends ScenarioEnded {}

interface Patience {
  /** True once the work can no longer be kept from finishing. */
  readonly willBeDone?: () => boolean;
  /** Leaves the main context suspended, if it is. Any other wait resumes it. */
  readonly keepsStill?: boolean;
}

export class Inbox {
  /** From taking an EOS until the stream starts again. */
  isAtEos = false;
  isClosed = false;
  private messages: BusMessage[] = [];
  /** An EOS that passed while nothing waited for it. It serves the next action that does. */
  private unclaimedEos: BusMessage | undefined;
  private sleepers: (() => void)[] = [];

  constructor(private readonly endsScenario: (message: BusMessage) => boolean) {}

  /** The stream has ended, and has not started again. */
  get hasEos(): boolean {
    return this.isAtEos || this.messages.some(({ type }) => type === 'eos');
  }

  add(message: BusMessage): void {
    this.messages.push(message);
    this.wake();
  }

  /** Something changed that a waiting action may depend on. */
  readonly wake = (): void => {
    for (const sleeper of this.sleepers.splice(0)) sleeper();
  };

  close(): void {
    this.isClosed = true;
    resumeMainContext();
    this.wake();
  }

  discard(type: string): void {
    this.messages = this.messages.filter((message) => message.type !== type);
  }

  /** The stream starts again. */
  forgetEos(): void {
    this.discard('eos');
    this.isAtEos = false;
    this.unclaimedEos = undefined;
  }

  /** Takes messages until `isDone`, or until `accepts` one. True in the second case. */
  async until(
    isDone: () => boolean,
    accepts: (message: BusMessage) => boolean = () => false,
  ): Promise<boolean> {
    if (this.unclaimedEos && accepts(this.unclaimedEos)) {
      this.unclaimedEos = undefined;
      return true;
    }
    while (!isDone()) {
      if (this.isClosed) throw new ScenarioEnded();
      const [message] = this.messages;
      if (!message) await this.sleep();
      else if (accepts(message)) return this.take(message, true);
      else if (!this.endsScenario(message)) this.take(message, false);
      else await this.endUnless(isDone);
    }
    return false;
  }

  /** Takes messages until `work` is done. */
  async during<T>(work: Promise<T>): Promise<T> {
    await this.until(this.track(work));
    return work;
  }

  /** Waits for `work` and leaves the messages to later actions, unless one of them ends the scenario. */
  async besides<T>(
    work: Promise<T>,
    { willBeDone = () => false, keepsStill = false }: Patience = {},
  ): Promise<T> {
    const isSettled = this.track(work);
    const isDone = (): boolean => isSettled() || willBeDone();
    while (!isDone()) {
      if (this.isClosed) throw new ScenarioEnded();
      await (this.messages.some(this.endsScenario) ? this.endUnless(isDone) : this.sleep(keepsStill));
    }
    return work;
  }

  /** Waits until `isDone`, whatever messages come. */
  async regardless(isDone: () => boolean): Promise<void> {
    while (!isDone()) {
      if (this.isClosed) throw new ScenarioEnded();
      await this.sleep();
    }
  }

  private track(work: Promise<unknown>): () => boolean {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.wake();
    };
    work.then(settle, settle);
    return () => isSettled;
  }

  private take(message: BusMessage, isClaimed: boolean): boolean {
    this.messages.shift();
    if (message.type === 'eos') {
      this.isAtEos = true;
      this.unclaimedEos = isClaimed ? undefined : message;
    }
    return isClaimed;
  }

  /** What happened before the last message must count first, and its promises may still be on their way. */
  private async endUnless(isDone: () => boolean): Promise<void> {
    await inOrder();
    if (!isDone() && this.messages.some(this.endsScenario)) this.close();
  }

  private sleep(keepsStill = false): Promise<void> {
    if (!keepsStill) resumeMainContext();
    return new Promise((resolve) => this.sleepers.push(resolve));
  }
}
