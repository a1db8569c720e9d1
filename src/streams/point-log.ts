// The recorder of one point in JavaScript: it knows whether its source has ended, and hashes small chunks in batches.
import { mediaRecorderFor } from '../expectations/media/media-recorder.js';
import type { ContentIds } from '../flow/content.js';
import { escapedLine, escapedText } from '../flow/escaped-text.js';
import { FlowRecorder } from '../flow/flow-recorder.js';
import type { MediaSink } from '../flow/media-records.js';
import { checksumKind, digestAlgorithm, digestSizes, type DigestAlgorithm } from '../flow/options.js';
import type { BufferRecord, EventRecord } from '../flow/records.js';
import { labelled, noLabels, valueMetas, type Labels } from './chunk-description.js';
import { chunksWorthAQueue, largestQueuedChunk, type ChunkQueue, type Deliver } from './chunk-queue.js';
import type { TapOptions } from './flow.js';
import { HashingQueue } from './hashing-queue.js';
import { longestChunkForLanes, Sha1Lanes } from './sha1-lanes.js';

export class PointLog extends FlowRecorder<TapOptions> {
  /** Whether the source has said all that it will. */
  hasEnded = false;
  /** Brings the log up to date with its source, just before the flow is verified. */
  catchUp: (() => void | Promise<void>) | undefined;
  /** Gives the source its turn to add the closing lines. Called once. */
  beforeClose: (() => void) | undefined;
  /** What to do about a source that has not ended. */
  howToEnd = 'Read the stream to its end, and await that, before verifying.';
  /** Unset for `as-id`, whose numbers follow the order in which all points see their chunks. */
  private readonly algorithm: DigestAlgorithm | undefined;
  private readonly escape: ((data: Uint8Array) => Uint8Array) | undefined;
  private readonly logsContent: boolean;
  private readonly record: BufferRecord = { ...noLabels, data: null, digest: null };
  private queue: ChunkQueue | undefined;
  private smallChunks = 0;
  private smallBytes = 0;
  /** Buffers with neither content nor labels, which are counted until something else comes. */
  private bareBuffers = 0;

  constructor(name: string, options: TapOptions, ids: ContentIds, file: string) {
    super(name, options, ids, file);
    this.algorithm = checksumKind(options) === 'as-id' ? undefined : digestAlgorithm(options);
    this.logsContent = checksumKind(options) !== 'none';
    if (checksumKind(options) === 'raw-text')
      this.escape = options.frame === 'line' ? escapedLine : escapedText;
  }

  /** For a source that has pictures or sound, if the options keep them. */
  openMedia(): MediaSink | undefined {
    return mediaRecorderFor(this);
  }

  /** Takes a whole buffer that may be logged later, if that is faster. False if it is left to the caller. */
  defer(content: Uint8Array | string, labels: Labels): boolean {
    const { algorithm } = this;
    if (!this.logsContent && labels === noLabels) {
      if (++this.bareBuffers === chunksWorthAQueue) this.drain();
      return true;
    }
    if (!algorithm || content.length > largestQueuedChunk) return false;
    if (!this.queue) {
      this.smallBytes += content.length;
      if (++this.smallChunks < chunksWorthAQueue) return false;
    }
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    if (bytes.length > largestQueuedChunk) return false;
    this.queue ??= this.createQueue(algorithm);
    this.queue.add(bytes, labels);
    return true;
  }

  override buffer(record: BufferRecord): void {
    this.drain();
    const { escape } = this;
    // The text of a value is JSON, which escapes its own backslashes.
    if (!escape || !record.data || record.metas === valueMetas) super.buffer(record);
    else super.buffer({ ...record, data: escape(record.data) });
  }

  override event(record: EventRecord): void {
    this.drain();
    super.event(record);
  }

  override checkpoint(text: string | undefined): void {
    this.drain();
    super.checkpoint(text);
  }

  override close(): void {
    this.drain();
    this.queue?.stop?.();
    this.beforeClose?.();
    this.beforeClose = undefined;
    super.close();
  }

  private createQueue(algorithm: DigestAlgorithm): ChunkQueue {
    const size = digestSizes[algorithm];
    const deliver: Deliver = (digests, labels) => {
      for (let start = 0, end = 0; start < labels.length; start = end) {
        while (labels[end] === labels[start]) end++;
        const record = labelled(this.record, labels[start]!);
        this.similarBuffers(record, end - start, { bytes: digests, start: start * size, size });
      }
    };
    const areShort = this.smallBytes <= this.smallChunks * longestChunkForLanes;
    const lanes = algorithm === 'sha1' && areShort ? Sha1Lanes.create(deliver) : undefined;
    return lanes ?? new HashingQueue(algorithm, size, deliver);
  }

  private drain(): void {
    if (this.bareBuffers > 0) this.similarBuffers(this.record, this.bareBuffers);
    this.bareBuffers = 0;
    try {
      this.queue?.drain();
    } catch (error) {
      this.spoil(error);
    }
  }
}
