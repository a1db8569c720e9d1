// Chunks shaped like those of WebCodecs: encoded chunks, AudioData and VideoFrame.
import { InputError } from '../support/input-error.js';
import type { ChunkDescription } from './flow.js';

interface Plane {
  readonly planeIndex: number;
}

export interface CodecChunk {
  /** Microseconds. */
  readonly timestamp?: number | null;
  readonly duration?: number | null;
  readonly type?: string;
  readonly byteLength?: number;
  readonly format?: string | null;
  readonly numberOfChannels?: number;
  allocationSize?(plane?: Plane): number;
  copyTo(destination: Uint8Array, plane?: Plane): unknown;
}

const deltaFlags: readonly string[] = ['delta-unit'];

export function isCodecChunk(chunk: unknown): chunk is CodecChunk {
  return typeof (chunk as Partial<CodecChunk> | null | undefined)?.copyTo === 'function';
}

function nanoseconds(microseconds: number | null | undefined): number | bigint | null | undefined {
  if (typeof microseconds !== 'number') return microseconds;
  const isLarge = Number.isInteger(microseconds) && !Number.isSafeInteger(microseconds * 1000);
  return isLarge ? BigInt(microseconds) * 1000n : microseconds * 1000;
}

export function describeCodecChunk({ timestamp, duration, type }: CodecChunk): ChunkDescription {
  const flags = type === 'delta' ? deltaFlags : undefined;
  return { pts: nanoseconds(timestamp), duration: nanoseconds(duration), flags };
}

function copyPlane(chunk: CodecChunk, plane?: Plane): Uint8Array | Promise<Uint8Array> {
  const size = chunk.byteLength ?? chunk.allocationSize?.(plane);
  if (size === undefined) {
    throw new InputError(
      'A chunk has copyTo, but neither byteLength nor allocationSize. Give readChunk its "content".',
    );
  }
  const bytes = new Uint8Array(size);
  const copying = chunk.copyTo(bytes, plane) as PromiseLike<unknown> | undefined;
  return typeof copying?.then === 'function' ? Promise.resolve(copying).then(() => bytes) : bytes;
}

/** The copy starts at once, since the reader may close the chunk next. Only a VideoFrame finishes later. */
export function copyCodecChunk(chunk: CodecChunk): Uint8Array | Promise<Uint8Array> {
  if (chunk.numberOfChannels === undefined || !chunk.allocationSize) return copyPlane(chunk);
  const length = chunk.format?.endsWith('-planar') ? chunk.numberOfChannels : 1;
  const planes = Array.from({ length }, (_, planeIndex) => copyPlane(chunk, { planeIndex }));
  return Buffer.concat(planes as Uint8Array[]);
}
