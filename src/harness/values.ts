// What goes into a harness and what comes out of it, as a test sees that.

export type Nanoseconds = number | bigint;
type Bytes = string | ArrayBufferView | ArrayBufferLike;

/** Whatever is neither a number, a boolean nor a string is in GStreamer's spelling, such as `30/1`. */
export type PlainValue = string | number | bigint | boolean;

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

export interface ReceivedMessage extends ReceivedEvent {
  /** The name of the element that posted it. */
  readonly source: string;
}

export interface WaitOptions {
  /** Milliseconds, in place of the harness's own timeout. */
  readonly timeout?: number;
}
