// The implementation of `Flow`. Its further members serve the harness and the Vitest fixture.
import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { flowsOutcome } from '../expectations/settle.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { ChunkPoint } from './chunk-point.js';
import { customEvent } from './events.js';
import { failureOf, FlowError } from './flow-error.js';
import type { EventFields, Flow, FlowPoint, TapOptions, Verification, WebStream } from './flow.js';
import { LogSet, type FlowPlan } from './log-set.js';
import type { PointLog } from './point-log.js';
import { tapIterable } from './tap-iterable.js';
import { rejectUsedStream, tapNodeStream } from './tap-node-stream.js';
import { invalidArgument, resolveTapOptions, validateTapOptions } from './tap-options.js';
import { rejectLockedStream, tapWebStream } from './tap-web-stream.js';
import { Timeline } from './timeline.js';

function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[name] === 'function';
}

export class Recorder implements Flow {
  readonly timeline = new Timeline();
  protected readonly logSet: LogSet;
  private isOpen = true;
  private sealing: Promise<void> | undefined;
  private verification: Promise<Verification> | undefined;

  constructor(
    private readonly plan: FlowPlan,
    private readonly defaults: TapOptions,
    /** Told when the flow is verified or discarded. */
    private readonly onClose?: () => void,
  ) {
    this.logSet = new LogSet(plan);
  }

  tap<Stream extends Readable | WebStream>(name: string, stream: Stream, options?: TapOptions): Stream;
  tap<Chunk>(name: string, chunks: AsyncIterable<Chunk>, options?: TapOptions): AsyncIterableIterator<Chunk>;
  tap(name: string, source: unknown, options?: TapOptions): unknown {
    const open = (): ChunkPoint => new ChunkPoint(this.openLog(name, options), this.timeline);
    // By shape, since a test runner may give the test other classes than it gives this module.
    if (hasMethod(source, 'push') && 'readableBuffer' in (source as object)) {
      rejectUsedStream(name, source as Readable);
      tapNodeStream(source as Readable, open());
      return source;
    }
    if (hasMethod(source, 'getReader')) {
      rejectLockedStream(name, source as ReadableStream);
      return tapWebStream(source as ReadableStream, open());
    }
    if (hasMethod(source, Symbol.asyncIterator)) return tapIterable(source as AsyncIterable<unknown>, open());
    const expected =
      'a readable Node stream, a ReadableStream such as transform.readable, or an async iterable';
    throw invalidArgument(`The stream for "${name}"`, source, expected);
  }

  point(name: string, options?: TapOptions): FlowPoint {
    const point = new ChunkPoint(this.openLog(name, options), this.timeline);
    point.log.howToEnd = 'Call end() on the point before verifying.';
    return {
      write: (chunk) => (this.rejectLateUse('write'), point.write(chunk)),
      end: () => point.end(),
      fail: (error) => point.fail(error),
    };
  }

  event(name: string, type: string, fields?: EventFields): void {
    this.rejectLateUse('event');
    const { logs } = this.logSet;
    const log = logs.find((candidate) => candidate.name === name);
    if (!log) {
      const names = logs.map((candidate) => candidate.name);
      throw new InputError(`This flow has no point "${name}". ${suggestName(String(name), names)}`);
    }
    const event = customEvent(type, fields);
    this.timeline.run(() => log.event(event));
  }

  checkpoint(text?: string): void {
    this.rejectLateUse('checkpoint');
    if (text !== undefined && (typeof text !== 'string' || /[\r\n]/.test(text))) {
      throw invalidArgument('checkpoint', text, 'one line of text');
    }
    const logs = [...this.logSet.logs];
    this.timeline.run(() => logs.forEach((log) => log.checkpoint(text)));
  }

  verify(): Promise<Verification> {
    return (this.verification ??= this.seal().then(() => this.judge()));
  }

  discard(): void {
    this.close();
    this.sealing = Promise.reject(new FlowError('This flow was discarded, so it cannot be verified.'));
    this.sealing.catch(() => undefined);
    this.logSet.discard();
  }

  /** A new log, for a source that makes its own records. */
  openLog(name: string, options: TapOptions = {}): PointLog {
    this.rejectLateUse('tap');
    validateTapOptions(options);
    return this.logSet.open(name, resolveTapOptions(this.defaults, options));
  }

  /** Ends the logs. Rejects if they are not fit to be judged. */
  protected seal(): Promise<void> {
    return (this.sealing ??= this.finishLogs());
  }

  private async finishLogs(): Promise<void> {
    this.close();
    await Promise.all(this.logSet.logs.map(async (log) => log.catchUp?.()));
    await this.timeline.settled();
    this.logSet.close();
    const refusal = this.logSet.refusal();
    if (refusal === undefined) return;
    this.logSet.discard();
    throw new FlowError(refusal);
  }

  private judge(): Verification {
    const flows = this.logSet.settle();
    const outcome = flowsOutcome(flows);
    if (outcome === 'passed' || outcome === 'skipped') return { outcome, flows };
    throw failureOf(flows, this.plan.logsDirOption);
  }

  private close(): void {
    this.isOpen = false;
    this.onClose?.();
  }

  private rejectLateUse(method: string): void {
    if (this.isOpen) return;
    throw new InputError(`${method}() came after the flow was verified or discarded. Verify the flow last.`);
  }
}
