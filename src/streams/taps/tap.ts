import type { ChunkPoint } from '../chunk-point.js';

/** What a tap tells its point about how the stream ended. */
export type Endings = Pick<ChunkPoint, 'end' | 'cancel' | 'fail'>;

/** How to watch one kind of stream. */
export interface Tap<Stream> {
  /** By shape, since a test runner may give the test other classes than it gives this module. */
  fits(source: object): boolean;
  /** Why this stream cannot be logged whole, completing "The stream ...". */
  obstacle?(stream: Stream): string | undefined;
  /** Returns what to use in the stream's place, if the stream itself will not do. */
  attach(stream: Stream, point: ChunkPoint): object | void;
}

export const alreadyRead = 'has already been read from. Tap it before reading it.';
export const alreadyWritten = 'has already been written to. Tap it before writing to it.';
export const howToEndWriting = 'End the stream, and await its finish, before verifying.';

/** The bytes that a byte stream makes of a chunk. */
export function encoded(chunk: unknown, encoding: unknown): unknown {
  if (typeof chunk !== 'string') return chunk;
  return Buffer.from(chunk, typeof encoding === 'string' && Buffer.isEncoding(encoding) ? encoding : 'utf8');
}
