// Reduces the content of a buffer to what its log needs: a digest, the bytes, or nothing.
import { createHash, hash, type Hash } from 'node:crypto';
import {
  checksumKind,
  digestAlgorithm,
  digestSizes,
  recordsSize,
  streamAlgorithm,
  type DigestAlgorithm,
  type FlowOptions,
} from '../flow/options.js';
import type { BufferRecord } from '../flow/records.js';

export class ContentCollector {
  readonly isNeeded: boolean;
  private readonly keepsBytes: boolean;
  private readonly countsBytes: boolean;
  private readonly algorithm: DigestAlgorithm | undefined;
  private readonly digest: Uint8Array;
  private running: Hash | undefined;
  private pieces: Buffer[] = [];
  private size = 0;

  constructor(options: FlowOptions) {
    this.keepsBytes = checksumKind(options).startsWith('raw-');
    this.countsBytes = recordsSize(options);
    this.isNeeded =
      checksumKind(options) !== 'none' || this.countsBytes || streamAlgorithm(options) !== undefined;
    this.algorithm = digestAlgorithm(options);
    this.digest = new Uint8Array(this.algorithm ? digestSizes[this.algorithm] : 0);
  }

  /** Whether a buffer needs more than the hash of its last piece. */
  get needsEachBuffer(): boolean {
    return this.countsBytes || this.running !== undefined || this.pieces.length > 0;
  }

  /** Takes a piece of a buffer that goes on. With a checksum, memory stays flat however long it gets. */
  add(piece: Uint8Array): void {
    this.size += piece.length;
    if (this.algorithm) (this.running ??= createHash(this.algorithm)).update(piece);
    else if (this.keepsBytes) this.pieces.push(Buffer.from(piece));
  }

  /** Takes the last piece, and fills in the record. What it puts there is valid until the next call. */
  finish(last: Uint8Array | string, record: BufferRecord): void {
    const { algorithm, digest, running } = this;
    if (this.countsBytes) record.size = this.size + Buffer.byteLength(last);
    this.size = 0;
    if (running) {
      record.digest = running.update(last).digest();
      this.running = undefined;
    } else if (algorithm) {
      // Asking for a string is four times faster than asking for a Buffer.
      const text = hash(algorithm, last, 'binary');
      for (let index = 0; index < digest.length; index++) digest[index] = text.charCodeAt(index);
      record.digest = digest;
    } else if (this.keepsBytes) {
      const bytes = typeof last === 'string' ? Buffer.from(last) : last;
      record.data = this.pieces.length > 0 ? Buffer.concat([...this.pieces.splice(0), bytes]) : bytes;
    }
  }
}
