// The readable side of Node's streams, and of the package readable-stream.
//
// A stream put after it would add a buffer and so change the backpressure. A 'data' listener would start the
// flow, and see chunks joined according to how fast they are read. A wrapper of `push` would miss `super.push`.
// So this watches the two ways that a chunk takes from `push`: into the buffer, or straight to a 'data' event.
import type { Readable } from 'node:stream';
import type { StringDecoder } from 'node:string_decoder';
import type { ChunkPoint } from '../chunk-point.js';
import { beforeEachCall, hasMethod, intercept, trackCalls } from './intercept.js';
import { alreadyRead, encoded, type Tap } from './tap.js';

interface ListEntry {
  readonly data: unknown;
  readonly next: ListEntry | null;
}

interface ReadableState {
  /** An array in Node, and a linked list in readable-stream. */
  readonly buffer: unknown[] | { readonly head: ListEntry | null };
  readonly bufferIndex?: number;
  /** Of the buffer: in bytes, characters or objects. */
  readonly length: number;
  readonly objectMode: boolean;
  readonly decoder: StringDecoder | null;
  readonly encoding: BufferEncoding | null;
  /** False in a Duplex that was made without a readable side. */
  readonly readable?: boolean;
  readonly ended: boolean;
  readonly endEmitted: boolean;
  readonly flowing: boolean | null;
  readonly resumeScheduled?: boolean;
  readonly dataEmitted?: boolean;
}

type NodeReadable = Readable & { readonly _readableState: ReadableState };

function waitingChunks({ buffer, bufferIndex }: ReadableState): unknown[] {
  if (Array.isArray(buffer)) return buffer.slice(bufferIndex);
  const chunks = [];
  for (let entry = buffer.head; entry; entry = entry.next) chunks.push(entry.data);
  return chunks;
}

class ReadableWatch {
  private readonly state: ReadableState;
  private readonly isObjects: boolean;
  /** The length of the buffer when it was last seen. A 'data' event out of the buffer shortens it. */
  private buffered: number;
  /** How much the reader has had and not put back. */
  private handedOut = 0;
  /** The next chunk is text that the decoder made of bytes which are in the log. */
  private isDecoded = false;
  /** Whether `push(null)` is still to come. */
  private awaitsEnd: boolean;
  private isCutShort = false;
  private readonly isUnshifting: () => boolean;
  private readonly isSettingEncoding: () => boolean;

  constructor(
    private readonly stream: NodeReadable,
    private readonly point: ChunkPoint,
  ) {
    const state = (this.state = stream._readableState);
    this.isObjects = state.objectMode;
    this.buffered = state.length;
    this.awaitsEnd = !state.ended;
    this.isUnshifting = trackCalls(stream, 'unshift');
    this.isSettingEncoding = trackCalls(stream, 'setEncoding');
  }

  start(): void {
    const { stream, state } = this;
    for (const chunk of waitingChunks(state)) this.log(chunk);
    this.watchDecoder();
    beforeEachCall(state.buffer, 'push', (chunk) => {
      this.buffered += this.sizeOf(chunk);
      if (!this.isSettingEncoding()) this.log(chunk);
    });
    beforeEachCall(stream, 'emit', (event, value) => {
      if (event === 'data') this.noteData(value);
      else this.noteEvent(event, value);
    });
    intercept(stream, 'push', (push) => (chunk, encoding) => {
      const wantsMore = push(chunk, encoding);
      if (chunk === null) this.noteEnd();
      return wantsMore;
    });
    intercept(stream, 'unshift', (unshift) => (chunk, encoding) => {
      this.notePutBack(chunk, encoding);
      const wantsMore = unshift(chunk, encoding);
      this.buffered = state.length;
      return wantsMore;
    });
    intercept(stream, 'setEncoding', (setEncoding) => (encoding) => {
      const result = setEncoding(encoding);
      this.buffered = state.length;
      this.watchDecoder();
      return result;
    });
    // Events come a tick after the state changes, and a test may verify sooner.
    this.point.log.catchUp = () => this.noteState();
  }

  private log(chunk: unknown): void {
    if (this.isDecoded) this.isDecoded = false;
    else this.point.write(this.isObjects ? chunk : encoded(chunk, this.state.encoding));
  }

  /** Logs bytes as they were pushed, so that `setEncoding` changes no log. */
  private watchDecoder(): void {
    const { decoder } = this.state;
    if (!decoder) return;
    intercept(decoder, 'write', (write) => (bytes) => {
      this.point.write(bytes);
      const text = write(bytes);
      this.isDecoded = text !== '' || this.isObjects;
      return text;
    });
    intercept(decoder, 'end', (end) => () => {
      const text = end();
      this.isDecoded = text !== '';
      return text;
    });
  }

  private sizeOf(chunk: unknown): number {
    return this.isObjects ? 1 : ((chunk as { length?: number } | null | undefined)?.length ?? 0);
  }

  private noteData(chunk: unknown): void {
    const { length } = this.state;
    const size = this.sizeOf(chunk);
    const taken = this.buffered - length;
    this.buffered = length;
    this.handedOut += size;
    if (taken === size || this.isUnshifting()) return;
    if (taken === 0) this.log(chunk);
    else this.refuse('changed its buffer without push() or unshift()');
  }

  private notePutBack(chunk: unknown, encoding: unknown): void {
    const { encoding: decoding } = this.state;
    const bytes = this.isObjects ? chunk : encoded(chunk, encoding);
    if (chunk === null) return;
    this.handedOut -= this.sizeOf(decoding && Buffer.isBuffer(bytes) ? bytes.toString(decoding) : bytes);
    if (this.handedOut < 0) this.refuse('was given more with unshift() than had been read from it');
  }

  private refuse(cause: string): void {
    const kind = this.stream.constructor.name;
    this.point.log.spoil(`The ${kind} ${cause}. Pipe it through a PassThrough, and tap that.`);
  }

  private noteEvent(event: unknown, value: unknown): void {
    // Watching `emit` leaves an unhandled error unhandled, which an 'error' listener would not.
    if (event === 'error') {
      this.noteEnd();
      this.point.fail(value);
    } else if (event === 'end' || event === 'close') this.noteState();
    else this.noteEnd();
  }

  private noteEnd(): void {
    if (!this.awaitsEnd || !this.state.ended) return;
    this.awaitsEnd = false;
    // readable-stream 2 ends a stream in order to destroy it.
    this.isCutShort = this.stream.destroyed;
    if (!this.isCutShort) this.point.end();
  }

  private noteState(): void {
    const { stream, point } = this;
    this.noteEnd();
    if (this.state.endEmitted && !this.isCutShort) point.end();
    if (stream.errored) point.fail(stream.errored);
    else if (stream.destroyed) point.cancel();
  }
}

export const nodeReadableTap: Tap<NodeReadable> = {
  fits(source) {
    const state = (source as Partial<NodeReadable>)._readableState;
    return hasMethod(state?.buffer, 'push') && hasMethod(source, 'unshift') && state?.readable !== false;
  },
  obstacle({ _readableState: { dataEmitted, endEmitted, flowing, resumeScheduled } }) {
    // Before version 4, readable-stream does not remember whether it was read.
    return (dataEmitted ?? (endEmitted || (flowing && !resumeScheduled))) ? alreadyRead : undefined;
  },
  attach: (stream, point) => new ReadableWatch(stream, point).start(),
};
