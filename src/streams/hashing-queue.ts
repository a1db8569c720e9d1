// Hashing a small chunk costs more than streaming it. A point that sees many has another thread do that.
import type { Labels } from './chunk-description.js';
import { largestQueuedChunk, type ChunkQueue, type Deliver } from './chunk-queue.js';
import {
  batchBytes,
  batchChunks,
  createRing,
  hashNextBatch,
  startHashing,
  type RingMemory,
} from './digest-ring.js';

/** A batch takes milliseconds. */
const longestWait = 60_000;

export class HashingQueue implements ChunkQueue {
  /** Ends the thread. */
  readonly stop: () => void;
  private readonly ring: RingMemory;
  /** For each batch of the ring, those of its chunks. */
  private readonly labels: Labels[][];
  private submitted = 0;
  private collected = 0;
  private size = 0;

  constructor(
    algorithm: string,
    digestSize: number,
    private readonly deliver: Deliver,
  ) {
    this.ring = createRing(algorithm, digestSize);
    this.stop = startHashing(this.ring);
    this.labels = this.ring.batches.map(() => []);
  }

  add(chunk: Uint8Array, labels: Labels): void {
    const slot = this.submitted % this.labels.length;
    const { bytes, ends } = this.ring.batches[slot]!;
    const count = this.labels[slot]!.push(labels);
    bytes.set(chunk, this.size);
    ends[count - 1] = this.size += chunk.length;
    if (count < batchChunks && this.size + largestQueuedChunk <= batchBytes) return;
    this.submit();
    Atomics.notify(this.ring.submitted, 0);
    if (this.submitted - this.collected === this.labels.length) this.collect();
  }

  drain(): void {
    this.submit();
    while (this.collected < this.submitted) this.collect();
  }

  private submit(): void {
    const slot = this.submitted % this.labels.length;
    const count = this.labels[slot]!.length;
    if (count === 0) return;
    Atomics.store(this.ring.batches[slot]!.unhashed, 0, count);
    Atomics.store(this.ring.submitted, 0, ++this.submitted);
    this.size = 0;
  }

  private collect(): void {
    const slot = this.collected++ % this.labels.length;
    const { unhashed, digests } = this.ring.batches[slot]!;
    const queued = this.labels[slot]!;
    while (Atomics.load(unhashed, 0) !== 0) {
      if (hashNextBatch(this.ring) || Atomics.wait(unhashed, 0, queued.length, longestWait) !== 'timed-out')
        continue;
      queued.length = 0;
      throw new Error('The thread that hashes its chunks stopped answering.');
    }
    this.deliver(digests, queued);
    queued.length = 0;
  }
}
