// All that a harness waits for, so that a timeout, an element's error or closing can end any of it.
import { clearTimeout, setTimeout } from 'node:timers';
import { ProcessGone } from '../host/test-process.js';

export class HarnessError extends Error {
  override readonly name: string = 'HarnessError';
}

export class Waiting {
  /** Why the harness can do no more. */
  failure: string | undefined;
  private hasShownFailure = false;
  private isClosed = false;
  private readonly checks = new Set<() => void>();
  private readonly abandonments = new Set<(error: HarnessError) => void>();
  private readonly calls = new Set<Promise<unknown>>();

  constructor(
    /** Gives the sentence that follows a timeout. */
    private readonly likelyCause: () => string,
    private readonly onFailure: (failure: string) => void,
  ) {}

  /** Whether the harness has failed or is closed. */
  get isOver(): boolean {
    return this.isClosed || this.failure !== undefined;
  }

  /** Looks again at all that is waited for. */
  notify(): void {
    for (const check of this.checks) check();
  }

  fail(failure: string): void {
    this.failure ??= failure;
    this.onFailure(failure);
    this.notify();
  }

  /** As `fail`, where the calls that are under way will never return. */
  abandon(failure: string): void {
    this.fail(failure);
    this.hasShownFailure ||= this.abandonments.size > 0;
    for (const abandon of this.abandonments) abandon(new HarnessError(failure));
  }

  /** Fails the harness, and throws its first failure. */
  failNow(failure: string): never {
    this.fail(failure);
    this.hasShownFailure = true;
    throw new HarnessError(this.failure);
  }

  /** The test has pulled an error message with these words. If that is the failure, `close` need not throw it. */
  markShown(words: string): void {
    this.hasShownFailure ||= this.failure?.includes(words) ?? false;
  }

  /** Throws unless the harness is fit for use. */
  check(): void {
    this.checkOpen();
    this.checkFailure();
  }

  checkOpen(): void {
    if (this.isClosed) throw new HarnessError('The harness is closed. Await each call before closing it.');
  }

  checkFailure(): void {
    if (this.failure !== undefined) this.failNow(this.failure);
  }

  checkUnshownFailure(): void {
    if (!this.hasShownFailure) this.checkFailure();
  }

  private timedOut(what: string, timeout: number, cause = this.likelyCause()): HarnessError {
    return new HarnessError(`Timed out after ${timeout} ms waiting for ${what}. ${cause}`);
  }

  /** Resolves to the first thing that `find` finds. What is already there counts even after a failure. */
  async until<T>(what: string, timeout: number, find: () => T | undefined, cause?: () => string): Promise<T> {
    let hasExpired = false;
    let wake = (): void => {};
    const check = (): void => wake();
    const timer = setTimeout(() => ((hasExpired = true), wake()), timeout);
    this.checks.add(check);
    try {
      for (;;) {
        const found = find();
        if (found !== undefined) return found;
        this.check();
        if (hasExpired) throw this.timedOut(what, timeout, cause?.());
        await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      clearTimeout(timer);
      this.checks.delete(check);
    }
  }

  /** Runs native calls. They cannot be taken back, so after a timeout the harness has failed. */
  async call<T>(what: string, timeout: number, start: () => Promise<T>): Promise<T> {
    this.check();
    const call = start();
    this.calls.add(call);
    void call.catch(() => {}).then(() => this.calls.delete(call));
    return this.within(what, timeout, call);
  }

  async within<T>(what: string, timeout: number, call: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    let abandon: (error: HarnessError) => void = () => {};
    const expiry = new Promise<never>((_, reject) => {
      this.abandonments.add((abandon = reject));
      timer = setTimeout(() => {
        let error: HarnessError;
        try {
          error = this.timedOut(what, timeout);
        } catch (cause) {
          // The process went while it was asked for the cause. `abandon` follows, and says why.
          if (cause instanceof ProcessGone) return;
          throw cause;
        }
        this.hasShownFailure ||= this.failure === undefined;
        this.fail(error.message);
        reject(error);
      }, timeout);
    });
    try {
      return await Promise.race([call, expiry]);
    } finally {
      this.abandonments.delete(abandon);
      clearTimeout(timer);
    }
  }

  /** Ends every wait and refuses new calls. Resolves when the native calls under way have returned. */
  close(): Promise<unknown> {
    this.isClosed = true;
    this.notify();
    return Promise.allSettled(this.calls);
  }
}
