// The log of one point while it is written.
import { Recording } from '../expectations/recording.js';
import { temporaryFile } from '../expectations/temporary-files.js';
import type { ContentIds } from '../flow/content.js';
import { eventLine } from '../flow/event-line.js';
import { FlowLog } from '../flow/flow-log.js';
import {
  checksumKind,
  digestAlgorithm,
  digestSizes,
  recordsBuffers,
  type DigestAlgorithm,
} from '../flow/options.js';
import type { BufferRecord, EventRecord, RecordSink } from '../flow/records.js';
import { messageOf } from '../support/input-error.js';
import { labelled, noLabels, type Labels } from './chunk-description.js';
import type { TapOptions } from './flow.js';
import { chunksWorthAThread, HashingQueue, largestQueuedChunk } from './hashing-queue.js';

export class PointLog implements RecordSink {
  /** Whether the source has said all that it will. */
  hasEnded = false;
  /** Brings the log up to date with its source, just before the flow is verified. */
  catchUp: (() => void | Promise<void>) | undefined;
  /** What to do about a source that has not ended. */
  howToEnd = 'Read the stream to its end, and await that, before verifying.';
  private readonly recording: Recording;
  private readonly log: FlowLog;
  private readonly logsBuffers: boolean;
  /** Unset for `as-id`, whose numbers follow the order in which all points see their chunks. */
  private readonly algorithm: DigestAlgorithm | undefined;
  private queue: HashingQueue | undefined;
  private smallChunks = 0;
  private sourceFailure: string | undefined;
  /** Checkpoints wait for the first line, so that a log with nothing else is empty, and is refused. */
  private earlyCheckpoints: (string | undefined)[] | undefined = [];

  constructor(
    readonly name: string,
    readonly options: TapOptions,
    ids: ContentIds,
    folder: string,
  ) {
    this.recording = new Recording(temporaryFile(folder), name);
    this.log = new FlowLog(options, ids, this.recording.write);
    this.logsBuffers = recordsBuffers(options);
    this.algorithm = checksumKind(options) === 'as-id' ? undefined : digestAlgorithm(options);
  }

  get file(): string {
    return this.recording.file;
  }

  /** Why the log cannot be trusted. */
  get failure(): string | undefined {
    return this.sourceFailure ?? this.recording.failure?.message;
  }

  /** Keeps a failure for later: throwing it now would change the stream under test. */
  spoil(error: unknown): void {
    this.sourceFailure ??= `The log of "${this.name}" is incomplete. ${messageOf(error)}`;
  }

  /** Takes a whole buffer whose checksum may be made later, if that is faster. False if it is left to the caller. */
  defer(content: Uint8Array | string, labels: Labels): boolean {
    const { algorithm } = this;
    if (!algorithm || content.length > largestQueuedChunk || ++this.smallChunks < chunksWorthAThread)
      return false;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    if (bytes.length > largestQueuedChunk) return false;
    this.queue ??= this.createQueue(algorithm);
    this.queue.add(bytes, labels);
    return true;
  }

  buffer(record: BufferRecord): void {
    this.drain();
    if (this.earlyCheckpoints && this.logsBuffers) this.begin();
    this.log.buffer(record);
  }

  event(record: EventRecord): void {
    this.drain();
    if (this.earlyCheckpoints && eventLine(this.options, record) !== undefined) this.begin();
    this.log.event(record);
  }

  checkpoint(text: string | undefined): void {
    this.drain();
    if (this.earlyCheckpoints) this.earlyCheckpoints.push(text);
    else this.log.checkpoint(text);
  }

  close(): void {
    this.drain();
    this.queue?.stop();
    this.log.flush();
    this.recording.close();
  }

  private createQueue(algorithm: DigestAlgorithm): HashingQueue {
    const record: BufferRecord = { ...noLabels, data: null, digest: null };
    return new HashingQueue(algorithm, digestSizes[algorithm], (digest, labels) => {
      record.digest = digest;
      this.log.buffer(labelled(record, labels));
    });
  }

  private drain(): void {
    try {
      this.queue?.drain();
    } catch (error) {
      this.spoil(error);
    }
  }

  private begin(): void {
    this.earlyCheckpoints?.forEach((text) => this.log.checkpoint(text));
    this.earlyCheckpoints = undefined;
  }
}
