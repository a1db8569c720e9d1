// What passes a point in a stream. GStreamer pads and Node streams both produce these.

/** A number while that is exact, and a bigint beyond 2^53. Never negative in a GStreamer record. */
export type Nanoseconds = number | bigint;

/** A source may reuse one record and its bytes: read it before returning. */
export interface BufferRecord {
  pts: Nanoseconds | null;
  dts: Nanoseconds | null;
  duration: Nanoseconds | null;
  /** Nicknames such as `discont`. Passing the same array again spares formatting it again. */
  flags: readonly string[];
  /** Each meta as it is spelled in a log. */
  metas: readonly string[];
  /** In bytes. A source may leave it out unless the flow's options record it. */
  size?: number;
  /** The bytes, when the flow's options need them and `digest` is null. */
  data: Uint8Array | null;
  /** The hash of the bytes, where the source has already made it with `digestAlgorithm`. */
  digest: Uint8Array | null;
  /** The options need the bytes, but the source could not read them. */
  unreadable?: boolean;
  /** Why gst-validate would not have seen this buffer. */
  missedByGstValidate?: 'pulled' | 'replaced-chain' | undefined;
}

/** A structure whose values are in GStreamer's own spelling, such as `(int)64`. */
export interface SerializedStructure {
  readonly name: string;
  readonly fields: readonly (readonly [name: string, value: string])[];
}

export interface Segment {
  /** In capitals, such as `TIME` or `BYTES`. */
  readonly format: string;
  readonly flags: number;
  readonly rate: number;
  readonly appliedRate: number;
  readonly base: bigint;
  readonly offset: bigint;
  readonly start: bigint;
  readonly stop: bigint;
  readonly time: bigint;
  readonly position: bigint;
  readonly duration: bigint;
}

/** What the chain function of a sink pad returned. Flows have GStreamer's names, such as `not-linked`. */
export interface FlowReturn {
  readonly flow: string;
  /** The last flow of each source pad of the element, where those were asked for. */
  readonly outputs: readonly { readonly flow: string; readonly isLinked: boolean }[];
}

/** A caps query that a sink pad has answered. Caps that allow anything have no structure. */
export interface CapsAnswer {
  readonly filter: readonly SerializedStructure[];
  readonly answer: readonly SerializedStructure[];
  /** What the next element took at that moment. */
  readonly downstream: readonly SerializedStructure[];
}

export interface EventRecord {
  /** Such as `caps` or `eos`. */
  readonly type: string;
  /** Whether this type only ever travels upstream. */
  readonly upstream?: boolean;
  readonly seqnum?: number;
  /** For a caps event, the caps. */
  readonly structure?: SerializedStructure;
  readonly segment?: Segment;
}

/** Anything that takes the records of one pad. */
export interface RecordSink {
  buffer(record: BufferRecord): void;
  event(record: EventRecord): void;
}
