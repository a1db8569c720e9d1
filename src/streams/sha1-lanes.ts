// For a short chunk, a call into node:crypto costs several times what the hash does. This hashes a batch of
// them in WebAssembly, four at a time.
import { loadWebAssembly } from '../support/web-assembly.js';
import type { Labels } from './chunk-description.js';
import { largestQueuedChunk, type ChunkQueue, type Deliver } from './chunk-queue.js';

/** The build puts sha1-lanes.wat here, compiled and in base64. */
declare const SHA1_LANES_CODE: string;

interface Lanes {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly hashFour: (starts: number, digests: number) => void;
}

/** Beyond this mean size, the processor's own SHA-1 on a second thread is faster. */
export const longestChunkForLanes = 256;

const [blockBytes, digestBytes, batchChunks] = [64, 20, 1024];
/** The layout of the memory. It has room to spare at its end, where lanes that have finished read on. */
const startsAt = 2048;
const digestsAt = startsAt + 4 * (batchChunks + 4);
const messagesAt = 32 * 1024;
const messagesEnd = messagesAt + 256 * 1024;

export class Sha1Lanes implements ChunkQueue {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly labels: Labels[] = [];
  private end = messagesAt;

  /** Undefined where Node runs without WebAssembly or its vectors. */
  static create(deliver: Deliver): Sha1Lanes | undefined {
    const lanes = loadWebAssembly<Lanes>(SHA1_LANES_CODE);
    return lanes ? new Sha1Lanes(lanes, deliver) : undefined;
  }

  private constructor(
    private readonly lanes: Lanes,
    private readonly deliver: Deliver,
  ) {
    this.bytes = Buffer.from(lanes.memory.buffer);
    this.view = new DataView(lanes.memory.buffer);
    this.view.setInt32(startsAt, messagesAt, true);
  }

  add(chunk: Uint8Array, labels: Labels): void {
    const { bytes, view, end: start } = this;
    const { length } = chunk;
    // SHA-1's padding: a set bit, zeros, and the length in bits as the last 8 bytes of a block.
    const end = (this.end = start + ((length + 8 + blockBytes) & -blockBytes));
    bytes.set(chunk, start);
    bytes[start + length] = 0x80;
    view.setUint32(end - 4, length * 8);
    const count = this.labels.push(labels);
    view.setInt32(startsAt + 4 * count, end, true);
    if (count === batchChunks || end + largestQueuedChunk > messagesEnd) this.drain();
  }

  drain(): void {
    const { bytes, view, labels, end } = this;
    const count = labels.length;
    if (count === 0) return;
    for (let spare = 1; spare < 4; spare++) view.setInt32(startsAt + 4 * (count + spare), end, true);
    for (let index = 0; index < count; index += 4) {
      this.lanes.hashFour(startsAt + 4 * index, digestsAt + digestBytes * index);
    }
    this.deliver(bytes.subarray(digestsAt), labels);
    bytes.fill(0, messagesAt, end);
    this.end = messagesAt;
    labels.length = 0;
  }
}
