// Reads a Web stream on behalf of another reader, in the way that reader asks.
import type { ReadableStream, ReadableStreamBYOBReader, ReadableStreamDefaultReader } from 'node:stream/web';
import { beforeEachCall, privateMember } from './intercept.js';

type Reader = ReadableStreamDefaultReader<unknown> | ReadableStreamBYOBReader;

/** There is no other way to ask. */
function isByteStream(stream: ReadableStream): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

export class WebSource {
  readonly isBytes: boolean;
  private reader: Reader;
  private isByob = false;
  /** Node's own, which shows where the chunks of a byte stream end. */
  private readonly controller: object | undefined;
  /** The size of the first chunk that was enqueued during the current read. */
  private enqueuedSize: number | undefined;

  constructor(
    private readonly stream: ReadableStream<unknown>,
    /** Told when the stream has closed or failed, and has no chunk left. */
    private readonly onSettled: (hasFailed: boolean) => void,
  ) {
    this.isBytes = isByteStream(stream);
    this.reader = this.watched(stream.getReader());
    if (!this.isBytes) return;
    this.controller = privateMember<{ controller?: object }>(stream, 'kState')?.controller;
    if (!this.controller) return;
    beforeEachCall(this.controller, 'enqueue', (chunk) => {
      this.enqueuedSize ??= (chunk as ArrayBufferView | undefined)?.byteLength;
    });
  }

  /** The next chunk, or none at the end. */
  async read(): Promise<unknown[]> {
    const { done, value } = await (this.readerFor(false) as ReadableStreamDefaultReader<unknown>).read();
    return done ? [] : [value];
  }

  /**
   * The chunks that a read into a buffer of `size` bytes would take from. A source that fills buffers gets a
   * request of that size. A chunk that a source enqueues stays whole, so the log does not depend on `size`.
   */
  async readBytes(size: number): Promise<Uint8Array[]> {
    if (this.hasQueuedBytes) return this.readQueued(size);
    this.enqueuedSize = undefined;
    const { done, value } = await (this.readerFor(true) as ReadableStreamBYOBReader).read(
      new Uint8Array(size),
    );
    if (done) return [];
    const isCut = (this.enqueuedSize ?? 0) > value.length && this.hasQueuedBytes;
    return [isCut ? joined([value, ...((await this.read()) as Uint8Array[])]) : value];
  }

  /** Of the chunks that are waiting in a byte stream, enough to make `size` bytes. */
  async readQueued(size: number): Promise<Uint8Array[]> {
    const chunks: Uint8Array[] = [];
    for (let missing = size; missing > 0 && this.hasQueuedBytes; missing -= chunks.at(-1)!.length) {
      chunks.push(...((await this.read()) as Uint8Array[]));
    }
    return chunks;
  }

  cancel(reason: unknown): Promise<void> {
    return this.reader.cancel(reason);
  }

  private get hasQueuedBytes(): boolean {
    return (privateMember<{ queueTotalSize?: number }>(this.controller, 'kState')?.queueTotalSize ?? 0) > 0;
  }

  private readerFor(isByob: boolean): Reader {
    if (isByob === this.isByob) return this.reader;
    this.isByob = isByob;
    this.reader.releaseLock();
    const { stream } = this;
    return (this.reader = this.watched(isByob ? stream.getReader({ mode: 'byob' }) : stream.getReader()));
  }

  private watched(reader: Reader): Reader {
    // Releasing a reader also rejects its promise.
    const settle = (hasFailed: boolean) => (): void =>
      void (reader === this.reader && this.onSettled(hasFailed));
    reader.closed.then(settle(false), settle(true));
    return reader;
  }
}

/** In memory of its own, which a byte stream may take over. `Buffer.concat` could use Node's shared pool. */
export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}
