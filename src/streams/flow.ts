// The public shape of a flow. docs/library.md describes it for users.
import type { FlowResult } from '../expectations/settle.js';
import type { FlowOptions } from '../flow/options.js';

/** What `readChunk` says about one chunk. Times are nanoseconds. */
export interface ChunkDescription {
  readonly pts?: number | bigint | null;
  readonly dts?: number | bigint | null;
  readonly duration?: number | bigint | null;
  /** GStreamer's names for buffer flags, such as `discont` or `delta-unit`. */
  readonly flags?: readonly string[];
  /** What the checksum covers. By default, the whole chunk. */
  readonly content?: unknown;
}

/** What the log of one point holds. */
// A Node stream does not know the type of its chunks, so the user's `readChunk` names it.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export interface TapOptions<Chunk = any> extends FlowOptions {
  /** What counts as a buffer: each chunk (the default), each line, the whole stream, or this many bytes. */
  readonly frame?: 'chunk' | 'line' | 'whole' | number;
  readonly readChunk?: (chunk: Chunk) => ChunkDescription;
}

/** Where the logs of a flow go, and the default options of its points. */
export interface FlowSettings extends TapOptions {
  /** The folder of this flow's expectations. A relative path starts at the working folder. */
  readonly expectationsDir: string | URL;
  /** The folder for actual logs, as `--logs-dir`. */
  readonly logsDir?: string;
  /** `true` rewrites the expectations and `false` never writes them. CI ignores `true`. */
  readonly generateExpectations?: boolean;
  /** Prefers the expectations of this variant, and writes only those. By default VALIDATEFLOW_VARIANT. */
  readonly variant?: string;
}

/** By shape, since Node's types and the DOM's each declare a `ReadableStream` of their own. */
export type WebStream = { getReader(): unknown } | { getWriter(): unknown };

/** By shape, to take in readable-stream, streamx and minipass too. */
export type NodeStream = { on(...args: never[]): unknown } & (
  { pipe(...args: never[]): unknown } | { write(...args: never[]): unknown }
);

type WebChunk<Stream> = Stream extends
  ReadableStream<infer Chunk> | WritableStream<infer Chunk> | AsyncIterable<infer Chunk>
  ? Chunk
  : never;

export type EventFields = Readonly<Record<string, unknown>>;

/** A point that code feeds itself, for sources that are callbacks rather than streams. */
export interface FlowPoint<Chunk = unknown> {
  readonly write: (chunk: Chunk) => void;
  /** Logs the end of the stream. */
  readonly end: () => void;
  /** Logs an error, which also ends the stream. */
  readonly fail: (error: unknown) => void;
}

export interface Verification {
  /** `skipped` when an expectation was recorded, so that there was nothing to compare with. */
  readonly outcome: 'passed' | 'skipped';
  readonly flows: readonly FlowResult[];
}

/** The logs of one test: one for each named point. */
export interface Flow {
  /** Logs what a Node stream puts out, or what a Writable takes in. Returns that same stream. */
  tap<Stream extends NodeStream>(name: string, stream: Stream, options?: TapOptions): Stream;
  /** Logs a Web stream. Use the returned stream in its place. */
  tap<Stream extends WebStream>(name: string, stream: Stream, options?: TapOptions<WebChunk<Stream>>): Stream;
  /** Logs an async iterable. Iterate over the returned one in its place. */
  tap<Chunk>(
    name: string,
    chunks: AsyncIterable<Chunk>,
    options?: TapOptions<Chunk>,
  ): AsyncIterableIterator<Chunk>;
  point<Chunk = unknown>(name: string, options?: TapOptions<Chunk>): FlowPoint<Chunk>;
  /** Logs an event of your own at the point `name`. */
  event(name: string, type: string, fields?: EventFields): void;
  /** Marks this moment in every log. */
  checkpoint(text?: string): void;
  /** Compares or records the logs, once every stream has ended. Rejects with a `FlowError` on a failure. */
  verify(): Promise<Verification>;
  /** Gives the flow up without verifying it. */
  discard(): void;
}
