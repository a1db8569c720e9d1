// Batches of small chunks in shared memory, which two threads hash between them.

export interface RingMemory {
  readonly algorithm: string;
  readonly digestSize: number;
  /** How many batches have been submitted, and how many of them a thread has claimed. */
  readonly submitted: Int32Array;
  readonly claimed: Int32Array;
  readonly batches: readonly SharedBatch[];
}

export interface SharedBatch {
  readonly bytes: Uint8Array;
  /** Where each chunk ends in `bytes`. */
  readonly ends: Int32Array;
  readonly digests: Uint8Array;
  /** The number of chunks, and 0 once they are hashed. */
  readonly unhashed: Int32Array;
}

export const batchChunks = 4096;
export const batchBytes = 256 * 1024;
const batchCount = 4;

export function createRing(algorithm: string, digestSize: number): RingMemory {
  const integers = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(count * 4));
  const bytes = (count: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(count));
  const batches = Array.from({ length: batchCount }, () => ({
    bytes: bytes(batchBytes),
    ends: integers(batchChunks),
    digests: bytes(batchChunks * digestSize),
    unhashed: integers(1),
  }));
  return { algorithm, digestSize, submitted: integers(1), claimed: integers(1), batches };
}

/** False if no batch is waiting. The other thread runs this from its text, so it may use no import. */
export function hashNextBatch({ algorithm, digestSize, submitted, claimed, batches }: RingMemory): boolean {
  const turn = Atomics.load(claimed, 0);
  if (turn === Atomics.load(submitted, 0)) return false;
  if (Atomics.compareExchange(claimed, 0, turn, turn + 1) !== turn) return true;
  const { hash } = process.getBuiltinModule('node:crypto');
  const { bytes, ends, digests, unhashed } = batches[turn % batches.length]!;
  const { buffer } = bytes;
  const count = Atomics.load(unhashed, 0);
  for (let index = 0, start = 0, at = 0; index < count; start = ends[index++]!) {
    const digest = hash(algorithm, new Uint8Array(buffer, start, ends[index]! - start), 'binary');
    for (let byte = 0; byte < digestSize; byte++) digests[at++] = digest.charCodeAt(byte);
  }
  Atomics.store(unhashed, 0, 0);
  Atomics.notify(unhashed, 0);
  return true;
}

/** Returns the function that ends the thread. If the thread cannot start, the caller hashes every batch. */
export function startHashing(ring: RingMemory): () => void {
  const program = `
    const ring = process.getBuiltinModule('node:worker_threads').workerData;
    const hashNextBatch = ${hashNextBatch.toString()};
    for (;;) {
      const seen = Atomics.load(ring.submitted, 0);
      if (!hashNextBatch(ring)) Atomics.wait(ring.submitted, 0, seen);
    }`;
  try {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const resourceLimits = { maxYoungGenerationSizeMb: 2 };
    const worker = new Worker(program, {
      eval: true,
      workerData: ring,
      execArgv: [],
      env: {},
      resourceLimits,
    });
    worker.on('error', () => {}).unref();
    return () => void worker.terminate();
  } catch {
    return () => {};
  }
}
