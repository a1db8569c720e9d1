// The implementation of `Flow`. Its further members serve the harness and the Vitest fixture.
import { flowsOutcome } from '../expectations/settle.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { ChunkPoint } from './chunk-point.js';
import { customEvent } from './events.js';
import { failureOf, FlowError } from './flow-error.js';
import type {
  EventFields,
  Flow,
  FlowPoint,
  NodeStream,
  TapOptions,
  Verification,
  WebStream,
} from './flow.js';
import { LogSet, type FlowPlan } from './log-set.js';
import type { PointLog } from './point-log.js';
import { invalidArgument, rejectMediaOptions, resolveTapOptions, validateTapOptions } from './tap-options.js';
import { tapSource } from './taps/choose-tap.js';
import { Timeline } from './timeline.js';

export class Recorder implements Flow {
  readonly timeline = new Timeline();
  protected readonly logSet: LogSet;
  protected isDiscarded = false;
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

  tap<Stream extends NodeStream | WebStream>(name: string, stream: Stream, options?: TapOptions): Stream;
  tap<Chunk>(name: string, chunks: AsyncIterable<Chunk>, options?: TapOptions): AsyncIterableIterator<Chunk>;
  tap(name: string, source: unknown, options?: TapOptions): unknown {
    return tapSource(name, source, () => this.openPoint(name, options));
  }

  point(name: string, options?: TapOptions): FlowPoint {
    const point = this.openPoint(name, options);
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

  /** Does nothing once verifying has begun, so that it is safe in a `finally`. */
  discard(): void {
    if (this.sealing) return;
    this.isDiscarded = true;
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

  private openPoint(name: string, options: TapOptions | undefined): ChunkPoint {
    rejectMediaOptions(name, { ...this.defaults, ...options });
    return new ChunkPoint(this.openLog(name, options), this.timeline);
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

  private async judge(): Promise<Verification> {
    const flows = await this.logSet.settle();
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
