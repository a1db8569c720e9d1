// The process that the elements of one harness live in, so that their crash or deadlock harms nothing else.
import { describeEnding, ProcessSource, whenStarted } from '../gst/process-source.js';
import type { HostOptions } from '../gst/start-settings.js';
import { tap } from '../gst/tap/queue.js';
import { ProcessGone, type TestProcess } from '../host/test-process.js';
import { messageOf } from '../support/input-error.js';
import { HarnessError } from './waiting.js';

/** A short timeout, meant for pulls, must not cut a start or a stop short. */
export const leastStateTimeout = 30_000;

/** A host has the environment and the working folder of its start, so a change of either needs another. */
const sources = new Map<string, { readonly surroundings: string; readonly source: ProcessSource }>();

function sourceFor(options: HostOptions): ProcessSource {
  const [key, surroundings] = [JSON.stringify(options), JSON.stringify([process.cwd(), process.env])];
  const known = sources.get(key);
  if (known?.surroundings === surroundings) return known.source;
  known?.source.retire();
  const source = new ProcessSource(options);
  sources.set(key, { surroundings, source });
  return source;
}

export class HarnessProcess {
  /** Resolves to why the elements are gone, unless `exit` ended them in good order. */
  readonly failure: Promise<string>;
  private readonly own: TestProcess;
  private isExiting = false;
  private cause: string | undefined;

  constructor(options: HostOptions, timeout: number) {
    const longest = Math.max(timeout, leastStateTimeout);
    this.own = sourceFor(options).open({
      output: (bytes, stream) => void process[stream].write(bytes),
      error: (error) => this.end(messageOf(error)),
      stillWaiting: (milliseconds) =>
        milliseconds > longest &&
        this.end(this.own.host.describeSilence() ?? `The elements have not answered for ${longest} ms.`),
    });
    this.failure = new Promise((resolve) => {
      void this.own.ended.then((ending) => {
        this.own.end();
        if (this.isExiting && !ending.death && !ending.hostFailure) return;
        resolve(this.cause ?? describeEnding(ending, this.own.host).replace("The test's", "The harness's"));
      });
    });
  }

  get isGone(): boolean {
    return this.own.isGone;
  }

  /** Makes an object in the process, and binds it. */
  async start<T extends object>(create: () => Promise<T>): Promise<T> {
    try {
      const made = whenStarted(this.own).then(() => this.run(create));
      const gone = this.failure.then((failure) => Promise.reject(new HarnessError(failure)));
      return this.bind(await this.own.host.keepAlive(Promise.race([made.catch(this.explain), gone])));
    } catch (error) {
      this.own.end();
      throw error;
    }
  }

  /** The methods of the result call into this process, from wherever they are called. */
  bind<T extends object>(target: T): T {
    return new Proxy(target, { get: (_, name) => this.bound(target, Reflect.get(target, name)) });
  }

  run<T>(work: () => T): T {
    return this.own.run(work);
  }

  async exit(): Promise<void> {
    this.isExiting = true;
    tap.vf_exit();
    const { death, hostFailure } = await this.own.ended;
    // A crash on the way out is then known to the harness.
    if (death ?? hostFailure) await this.failure;
  }

  end(cause: string): void {
    this.cause ??= cause;
    this.own.end();
  }

  private readonly explain = async (error: unknown): Promise<never> => {
    throw error instanceof ProcessGone
      ? new HarnessError(await this.own.host.keepAlive(this.failure))
      : error;
  };

  private bound(target: object, member: unknown): unknown {
    if (typeof member !== 'function') return member;
    return (...args: unknown[]) => {
      const result: unknown = this.run(() => Reflect.apply(member, target, args) as unknown);
      return result instanceof Promise ? result.catch(this.explain) : result;
    };
  }
}
