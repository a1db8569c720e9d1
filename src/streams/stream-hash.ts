import { createHash, type Hash } from 'node:crypto';
import type { FlowRecorder } from '../flow/flow-recorder.js';
import type { DigestAlgorithm } from '../flow/options.js';

/** For `streamChecksum`: one hash of all the chunks of a point, however they were cut. */
export class StreamHash {
  private readonly hash: Hash;
  private size = 0;

  constructor(
    algorithm: DigestAlgorithm,
    private readonly log: FlowRecorder,
  ) {
    this.hash = createHash(algorithm);
  }

  add(content: Uint8Array | string): void {
    this.hash.update(content);
    this.size += Buffer.byteLength(content);
  }

  /** A copy, since a stream may go on after its flow was given up. */
  readonly finish = (): void => this.log.streamDigest(this.size, this.hash.copy().digest());
}
