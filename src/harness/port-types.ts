// The public shape of the inputs and outputs of a harness. docs/harness.md describes them for users.
import type {
  DownstreamEvent,
  InputBuffer,
  OutputBuffer,
  PlainValue,
  ReceivedEvent,
  UpstreamEvent,
  WaitOptions,
} from './values.js';
import type { Answerer, Answers, GivenAnswer, GivenQuestion, QueryType } from './query-types.js';

export interface PortOptions {
  /** A pad or a template, such as `video_0`, `sink_%u` or `mux:audio_%u`. Default: the name that is given. */
  readonly pad?: string;
  /** For an input, the caps of what you push. For an output, those that it may have. */
  readonly caps?: string;
}

export interface HarnessPort {
  /** A property of the element's pad. */
  setProperty(name: string, value: PlainValue): Promise<void>;
  getProperty(name: string): Promise<PlainValue | null>;
  /** Asks the element: downstream from an input, upstream from an output. Undefined if nothing answers. */
  query<Type extends QueryType>(
    type: Type,
    question?: GivenQuestion<Type>,
  ): Promise<Answers[Type] | undefined>;
  /** Answers the element's own queries of this type from now on. The element waits for a function. */
  answerQuery<Type extends QueryType>(type: Type, answer: GivenAnswer<Type> | Answerer<Type>): void;
  /** Unlinks the element's pad, and releases it if it was requested. */
  remove(): Promise<void>;
}

export interface HarnessInput extends HarnessPort {
  setCaps(caps: string): Promise<void>;
  /** Resolves once the element has taken the buffer, to its flow return. Rejects on one that is an error. */
  push(buffer: InputBuffer): Promise<'ok' | 'eos' | 'flushing'>;
  /** Resolves to whether the event was handled. */
  pushEvent(event: DownstreamEvent): Promise<boolean>;
  /** Pushes each buffer, for as long as the element takes them, and then calls `end`. */
  feed(buffers: Iterable<InputBuffer> | AsyncIterable<InputBuffer>): Promise<void>;
  /** Pushes EOS. Unlike the harness's own `end`, it does not wait for the outputs. */
  end(): Promise<void>;
  /** The next event that the element sent upstream; with a `type`, the next of that type. */
  pullEvent(type?: string, options?: WaitOptions): Promise<ReceivedEvent>;
}

export interface HarnessOutput extends HarnessPort {
  /** Also asks the elements to negotiate again. */
  setCaps(caps: string): Promise<void>;
  pull(options?: WaitOptions): Promise<OutputBuffer>;
  /** The next buffer, if it has already come out. */
  tryPull(): Promise<OutputBuffer | undefined>;
  /** Every buffer up to EOS. The timeout is for each. */
  pullAll(options?: WaitOptions): Promise<OutputBuffer[]>;
  /** The next event; with a `type`, the next of that type. */
  pullEvent(type?: string, options?: WaitOptions): Promise<ReceivedEvent>;
  /** Sends an event upstream. Resolves to whether it was handled. */
  pushEvent(event: UpstreamEvent): Promise<boolean>;
}
