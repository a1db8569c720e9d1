// Chunks of any kind to the records of one log. Nothing here throws into the stream under test.
import { streamAlgorithm } from '../flow/options.js';
import type { BufferRecord, EventRecord } from '../flow/records.js';
import { InputError } from '../support/input-error.js';
import { bytesOf, canonicalText } from './canonical-text.js';
import { labelled, labelsOf, noLabels, valueMetas, type Labels } from './chunk-description.js';
import { ContentCollector } from './content-collector.js';
import { cancelEvent, endEvent, errorEvent } from './events.js';
import type { ChunkDescription } from './flow.js';
import { Framer } from './framer.js';
import type { PointLog } from './point-log.js';
import { StreamHash } from './stream-hash.js';
import type { Timeline } from './timeline.js';
import { copyCodecChunk, describeCodecChunk, isCodecChunk } from './web-codecs.js';

export class ChunkPoint {
  private readonly record: BufferRecord = { ...noLabels, data: null, digest: null };
  private readonly collector: ContentCollector;
  private readonly framer: Framer | undefined;
  private readonly readChunk: ((chunk: unknown) => ChunkDescription) | undefined;
  private readonly streamHash: StreamHash | undefined;
  private hasFailed = false;

  constructor(
    readonly log: PointLog,
    private readonly timeline: Timeline,
  ) {
    const { frame = 'chunk', readChunk } = log.options;
    this.collector = new ContentCollector(log.options);
    const algorithm = streamAlgorithm(log.options);
    if (algorithm) log.beforeClose = (this.streamHash = new StreamHash(algorithm, log)).finish;
    this.readChunk = readChunk;
    if (frame === 'chunk') return;
    this.framer = new Framer(frame, {
      piece: (bytes) => this.collector.add(bytes),
      frame: (bytes) => this.logBuffer(bytes, noLabels),
    });
  }

  write(chunk: unknown): void {
    try {
      const isPlainBytes = chunk instanceof Uint8Array && !this.readChunk;
      if (isPlainBytes && this.timeline.isIdle) this.take(chunk, noLabels);
      else this.describe(chunk);
    } catch (error) {
      this.log.spoil(error);
    }
  }

  end(): void {
    if (!this.log.hasEnded) this.finish(endEvent);
  }

  cancel(): void {
    if (!this.log.hasEnded) this.finish(cancelEvent);
  }

  /** A stream can still fail after its last chunk, so this also follows an end. */
  fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    try {
      this.finish(errorEvent(error));
    } catch (failure) {
      this.log.spoil(failure);
    }
  }

  private finish(event: EventRecord): void {
    this.log.hasEnded = true;
    this.timeline.run(() => {
      this.framer?.end();
      this.log.event(event);
    });
  }

  private describe(chunk: unknown): void {
    const description = this.readChunk ? this.readChunk(chunk) : undefined;
    let labels = noLabels;
    if (this.readChunk) labels = labelsOf(description!);
    else if (isCodecChunk(chunk) && !this.framer) labels = labelsOf(describeCodecChunk(chunk));
    if (this.framer && (labels.pts ?? labels.dts ?? labels.duration ?? labels.flags[0]) !== undefined) {
      throw new InputError('Re-framed buffers have no timing or flags. Drop either those or "frame".');
    }
    const value = description && 'content' in description ? description.content : chunk;
    const plain = this.plainContentOf(value);
    if (plain !== undefined) this.schedule(plain, labels);
    else if (this.collector.isNeeded) this.schedule(canonicalText(value), { ...labels, metas: valueMetas });
    else this.schedule('', labels);
  }

  private schedule(content: Uint8Array | string | Promise<Uint8Array>, labels: Labels): void {
    if (content instanceof Promise) {
      const copied = content.catch((error: unknown) => (this.log.spoil(error), ''));
      this.timeline.after(copied, (bytes) => this.take(bytes, labels));
    } else if (this.timeline.isIdle) {
      this.take(content, labels);
    } else {
      // The reader may change the chunk before its turn comes.
      const copy = Buffer.from(content);
      this.timeline.run(() => this.take(copy, labels));
    }
  }

  /** Undefined for a value that is neither bytes nor text. */
  private plainContentOf(value: unknown): Uint8Array | string | Promise<Uint8Array> | undefined {
    const plain = typeof value === 'string' ? value : bytesOf(value);
    if (plain !== undefined) return plain;
    if (isCodecChunk(value)) return this.collector.isNeeded || this.framer ? copyCodecChunk(value) : '';
    if (!this.framer) return undefined;
    throw new InputError('Only bytes and strings can be re-framed. Drop "frame" for a stream of objects.');
  }

  private take(content: Uint8Array | string, labels: Labels): void {
    this.streamHash?.add(content);
    if (this.framer) this.framer.write(typeof content === 'string' ? Buffer.from(content) : content);
    else this.logBuffer(content, labels);
  }

  private logBuffer(content: Uint8Array | string, labels: Labels): void {
    if (!this.collector.needsEachBuffer && this.log.defer(content, labels)) return;
    this.collector.finish(content, this.record);
    this.log.buffer(labelled(this.record, labels));
  }
}
