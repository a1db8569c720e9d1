// The public shape of a harness. docs/harness.md describes it for users.
import type { DeviceOptions } from '../host/choose-device.js';
import type { FlowOptions } from '../flow/options.js';
import type { Flow } from '../streams/flow.js';
import type { HarnessInput, HarnessOutput, PortOptions } from './port-types.js';
import type {
  DownstreamEvent,
  InputBuffer,
  Nanoseconds,
  OutputBuffer,
  PlainValue,
  ReceivedEvent,
  ReceivedMessage,
  UpstreamEvent,
  WaitOptions,
} from './values.js';

export interface HarnessOptions extends DeviceOptions {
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
  /** A GLib critical fails the harness, unless its text matches this. */
  readonly expectedCriticals?: RegExp;
}

export interface RecordOptions extends FlowOptions {
  /** `output` (the default), `input`, the name of an added one, or `element:pad`. */
  readonly pad?: string;
}

/** One element or launch line as a black box. It starts to play at the first push, pull or crank. */
export interface Harness extends AsyncDisposable {
  /** Logs a pad as the point `name` of a flow. Must come before the harness starts. */
  record(flow: Flow, name: string, options?: RecordOptions): void;

  /** Links a further pad: one that is there, or one on request. */
  addInput(name: string, options?: PortOptions): Promise<HarnessInput>;
  /** Links a further pad: one that is there, one on request, or one that is linked when it appears. */
  addOutput(name: string, options?: PortOptions): Promise<HarnessOutput>;
  /** Without a name, the one that `push` uses. */
  input(name?: string): HarnessInput;
  /** Without a name, the one that `pull` uses. */
  output(name?: string): HarnessOutput;

  setInputCaps(caps: string): Promise<void>;
  /** Also asks the elements to negotiate again. */
  setOutputCaps(caps: string): Promise<void>;
  /** `name` is `property`, `element::property` where there are several elements, or `element.pad::property`. */
  setProperty(name: string, value: PlainValue): Promise<void>;
  getProperty(name: string): Promise<PlainValue | null>;

  /** Resolves once the element has taken the buffer, to its flow return. Rejects on one that is an error. */
  push(buffer: InputBuffer): Promise<'ok' | 'eos' | 'flushing'>;
  /** Resolves to whether the event was handled. */
  pushEvent(event: DownstreamEvent): Promise<boolean>;
  pushUpstreamEvent(event: UpstreamEvent): Promise<boolean>;
  /** Pushes each buffer, for as long as the element takes them, and then calls `end`. */
  feed(buffers: Iterable<InputBuffer> | AsyncIterable<InputBuffer>): Promise<void>;
  /** Pushes EOS into every input, and waits until it has come through every output. */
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
  /** The next message on the bus; with a `type`, the next of that type. */
  pullMessage(type?: string, options?: WaitOptions): Promise<ReceivedMessage>;

  /** Waits until something waits on the test clock, moves the clock there and wakes it. Resolves to the time. */
  crank(options?: WaitOptions): Promise<bigint>;
  /** Moves the test clock on, and wakes nothing. Resolves to the time. */
  advanceClock(by: Nanoseconds): Promise<bigint>;

  /** Stops and frees the elements. Rejects if one reported an error that no other call has shown. */
  close(): Promise<void>;
}
