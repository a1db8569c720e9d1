// A ReadableStream cannot be watched in place, so its reader gets a stand-in. That has no queue of its own: it
// reads from the original only when it is itself read.
import { ReadableStream, type ReadableStreamDefaultController } from 'node:stream/web';
import type { ChunkPoint } from '../chunk-point.js';
import { beforeEachCall, hasMethod, intercept } from './intercept.js';
import type { Tap } from './tap.js';
import { joined, WebSource } from './web-source.js';

type Controller = ReadableStreamDefaultController<unknown> & {
  readonly byobRequest?: { readonly view: ArrayBufferView; respond(bytes: number): void } | null;
};

class StandIn {
  readonly stream: ReadableStream<unknown>;
  private readonly source: WebSource;
  private controller!: Controller;
  private hasSourceSettled = false;
  private isOpen = true;
  /** What the reader's buffer had no room for. */
  private rest: Uint8Array | undefined;
  private pulling: Promise<void> | undefined;
  /**
   * Whether the reader learns of the end only by reading. The end is then logged at that read, and so after a
   * checkpoint that follows the last chunk. Anyone else hears of it as soon as the original closes.
   */
  private endsByReading = false;
  private isTeed = false;
  /** It closed while it had no reader. The end is logged when one comes. */
  private hasClosedUnseen = false;

  constructor(
    original: ReadableStream<unknown>,
    private readonly point: ChunkPoint,
  ) {
    this.source = new WebSource(original, (hasFailed) => {
      // The branches of a tee hear of an error at once, and of the end when they read it.
      if (hasFailed && this.isTeed) this.endsByReading = false;
      this.hasSourceSettled = true;
      this.followSource();
    });
    this.stream = new ReadableStream<unknown>(
      {
        type: (this.source.isBytes ? 'bytes' : undefined) as undefined,
        start: (controller) => void (this.controller = controller),
        pull: () => this.pulling ?? this.pull(),
        cancel: (reason) => this.cancel(reason),
      },
      { highWaterMark: 0 },
    );
    this.watchReaders();
    // A reader that took the last chunk of a closed stream has had all of it.
    point.log.catchUp = async () => {
      this.endsByReading = false;
      this.followSource();
      if (this.hasSourceSettled) await this.pulling;
      if (this.hasClosedUnseen) point.end();
    };
  }

  private watchReaders(): void {
    for (const method of [Symbol.asyncIterator, 'values', 'pipeTo', 'pipeThrough', 'tee', 'getReader']) {
      beforeEachCall(this.stream, method, () => {
        this.endsByReading = true;
        this.isTeed = method === 'tee';
        if (this.hasClosedUnseen) this.point.end();
      });
    }
    let isClosedWatched = false;
    intercept(this.stream, 'getReader', (getReader) => (options) => {
      const reader = getReader(options) as { readonly closed: Promise<void> };
      this.endsByReading = !isClosedWatched;
      const get = (): unknown => {
        isClosedWatched = true;
        this.endsByReading = false;
        this.followSource();
        return Reflect.get(Object.getPrototypeOf(reader) as object, 'closed', reader);
      };
      return Object.defineProperty(reader, 'closed', { get, configurable: true });
    });
  }

  /** Reads the end or the error of the original, without waiting to be read. */
  private followSource(): void {
    if (this.hasSourceSettled && this.isOpen && !this.endsByReading && !this.pulling && !this.rest)
      void this.pull();
  }

  private pull(): Promise<void> {
    return (this.pulling = this.passOn().catch((error: unknown) => this.fail(error)));
  }

  private async passOn(): Promise<void> {
    const { controller, point, source, rest } = this;
    const size = controller.byobRequest?.view.byteLength;
    let chunks: unknown[];
    if (rest) chunks = await source.readQueued((size ?? 0) - rest.length);
    else chunks = await (size === undefined ? source.read() : source.readBytes(size));
    this.pulling = this.rest = undefined;
    if (!this.isOpen) return;
    for (const chunk of chunks) point.write(chunk);
    if (rest) chunks.unshift(rest);
    if (chunks.length === 0) return this.close();
    controller.enqueue(size === undefined ? chunks[0] : this.firstBytes(chunks as Uint8Array[], size));
    this.followSource();
  }

  private firstBytes(chunks: Uint8Array[], size: number): Uint8Array {
    const bytes = chunks.length > 1 ? joined(chunks) : chunks[0]!;
    if (bytes.length <= size) return bytes;
    this.rest = bytes.subarray(size);
    return bytes.slice(0, size);
  }

  private close(): void {
    this.isOpen = false;
    this.hasClosedUnseen = !this.stream.locked;
    if (!this.hasClosedUnseen) this.point.end();
    this.controller.close();
    this.controller.byobRequest?.respond(0);
  }

  private fail(error: unknown): void {
    this.isOpen = false;
    this.point.fail(error);
    this.controller.error(error);
  }

  private cancel(reason: unknown): Promise<void> {
    this.isOpen = false;
    this.point.cancel();
    return this.source.cancel(reason);
  }
}

export const webReadableTap: Tap<ReadableStream<unknown>> = {
  fits: (source) => hasMethod(source, 'getReader'),
  obstacle: ({ locked }) => (locked ? 'already has a reader. Tap it before reading it.' : undefined),
  attach: (stream, point) => new StandIn(stream, point).stream,
};
