// The public shape of a harness. docs/harness.md describes it for users.
import type { FlowOptions } from '../flow/options.js';
import type { Flow } from '../streams/flow.js';

type Nanoseconds = number | bigint;
type Bytes = string | ArrayBufferView | ArrayBufferLike;

/** Whatever is neither a number, a boolean nor a string is in GStreamer's spelling, such as `30/1`. */
export type PlainValue = string | number | bigint | boolean;

export interface HarnessOptions {
  /** The caps of what you push. */
  readonly inputCaps?: string;
  /** The caps that the output may have. By default, any. */
  readonly outputCaps?: string;
  /** The `test` clock, which is the default, moves only when it is cranked or advanced. */
  readonly clock?: 'test' | 'system';
  /** The milliseconds that any one call may wait. Default: 4000. */
  readonly timeout?: number;
  /** `false` drops the output instead of keeping it for `pull`. Logs still get it. */
  readonly keepBuffers?: boolean;
}

export type InputBuffer =
  | Bytes
  | {
      readonly data: Bytes;
      readonly pts?: Nanoseconds | null;
      readonly dts?: Nanoseconds | null;
      readonly duration?: Nanoseconds | null;
      /** Such as `discont` or `delta-unit`. */
      readonly flags?: readonly string[];
    };

/** A copy, which stays valid after the harness is closed. */
export interface OutputBuffer {
  readonly data: Buffer;
  readonly pts: bigint | null;
  readonly dts: bigint | null;
  readonly duration: bigint | null;
  readonly flags: readonly string[];
  /** As a log spells them. */
  readonly metas: readonly string[];
}

export type DownstreamEvent =
  | { readonly type: 'eos' | 'flush-start' | 'flush-stop' }
  | {
      readonly type: 'segment';
      readonly format?: 'time' | 'bytes';
      readonly start?: Nanoseconds;
      readonly stop?: Nanoseconds;
      /** Default: `start`. */
      readonly time?: Nanoseconds;
      readonly base?: Nanoseconds;
      readonly rate?: number;
    }
  | { readonly type: 'gap'; readonly pts: Nanoseconds; readonly duration?: Nanoseconds }
  | { readonly type: 'tag'; readonly tags: string }
  | { readonly type: 'custom-downstream'; readonly structure: string };

export type UpstreamEvent =
  | { readonly type: 'reconfigure' }
  | {
      readonly type: 'seek';
      readonly start: Nanoseconds;
      readonly stop?: Nanoseconds;
      readonly rate?: number;
    }
  | {
      readonly type: 'qos';
      readonly proportion: number;
      readonly diff: Nanoseconds;
      readonly timestamp: Nanoseconds;
    }
  | { readonly type: 'latency'; readonly latency: Nanoseconds }
  | { readonly type: 'custom-upstream'; readonly structure: string };

export interface ReceivedEvent {
  /** Such as `caps` or `eos`. */
  readonly type: string;
  /** The name of its structure, such as `video/x-raw`. */
  readonly name?: string;
  readonly fields: Readonly<Record<string, PlainValue | null>>;
}

export interface RecordOptions extends FlowOptions {
  /** `input`, `output` (the default) or `element:pad`. */
  readonly pad?: string;
}

export interface WaitOptions {
  /** Milliseconds, in place of the harness's own timeout. */
  readonly timeout?: number;
}

/** One element or launch line as a black box. It starts to play at the first push, pull or crank. */
export interface Harness extends AsyncDisposable {
  /** Logs a pad as the point `name` of a flow. Must come before the harness starts. */
  record(flow: Flow, name: string, options?: RecordOptions): void;

  setInputCaps(caps: string): Promise<void>;
  /** Also asks the elements to negotiate again. */
  setOutputCaps(caps: string): Promise<void>;
  /** `name` is `property`, or `element::property` where there are several elements. */
  setProperty(name: string, value: PlainValue): Promise<void>;
  getProperty(name: string): Promise<PlainValue | null>;

  /** Resolves once the element has taken the buffer, to its flow return. Rejects on one that is an error. */
  push(buffer: InputBuffer): Promise<'ok' | 'eos' | 'flushing'>;
  /** Resolves to whether the event was handled. */
  pushEvent(event: DownstreamEvent): Promise<boolean>;
  pushUpstreamEvent(event: UpstreamEvent): Promise<boolean>;
  /** Pushes each buffer, for as long as the element takes them, and then calls `end`. */
  feed(buffers: Iterable<InputBuffer> | AsyncIterable<InputBuffer>): Promise<void>;
  /** Pushes EOS, and waits until it has come through. */
  end(options?: WaitOptions): Promise<void>;

  pull(options?: WaitOptions): Promise<OutputBuffer>;
  /** The next buffer, if it has already come out. */
  tryPull(): Promise<OutputBuffer | undefined>;
  /** Every buffer up to EOS. The timeout is for each. */
  pullAll(options?: WaitOptions): Promise<OutputBuffer[]>;
  /** The next event that left the output; with a `type`, the next of that type. */
  pullEvent(type?: string, options?: WaitOptions): Promise<ReceivedEvent>;
  /** As `pullEvent`, for the events that left the input. */
  pullUpstreamEvent(type?: string, options?: WaitOptions): Promise<ReceivedEvent>;

  /** Waits until something waits on the test clock, moves the clock there and wakes it. Resolves to the time. */
  crank(options?: WaitOptions): Promise<bigint>;
  /** Moves the test clock on, and wakes nothing. Resolves to the time. */
  advanceClock(by: Nanoseconds): Promise<bigint>;

  /** Stops and frees the elements. Rejects if one reported an error that no other call has shown. */
  close(): Promise<void>;
}
