// A point that sees many small chunks logs them in batches, since each call costs more than the chunk does.
import type { Labels } from './chunk-description.js';

/** Starting a thread takes as long as hashing this many. */
export const chunksWorthAQueue = 20_000;
export const largestQueuedChunk = 4096;

/** Takes a batch: the digests one after the other, and the labels of each chunk. */
export type Deliver = (digests: Uint8Array, labels: readonly Labels[]) => void;

/** It delivers the chunks in the order in which they were added. */
export interface ChunkQueue {
  add(chunk: Uint8Array, labels: Labels): void;
  /** Delivers every chunk that is still queued. */
  drain(): void;
  stop?(): void;
}
