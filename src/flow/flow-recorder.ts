// The one recorder: the records of a pad, a stream or a harness go in, and a log file and its summary come out.
import { InputError, messageOf } from '../support/input-error.js';
import { closingLine } from './closing-lines.js';
import { hashBytes, type ContentIds } from './content.js';
import { FlowLog, type Digests } from './flow-log.js';
import { streamAlgorithm, type FlowOptions } from './options.js';
import { Recording } from './recording.js';
import type { BufferRecord, EventRecord, RecordSink } from './records.js';

/** Buffers that gst-validate does not see, so that older expectations lack them. */
export interface MissedBuffers {
  count: number;
  readonly cause: NonNullable<BufferRecord['missedByGstValidate']>;
}

/** What the recorder saw beyond the lines of its log, for the judge. Plain JSON, since it leaves the worker. */
export interface LogSummary {
  /** Whether or not they were logged. */
  buffers: number;
  /** Buffers inside lists that were not opened. */
  buffersInLists: number;
  missed?: MissedBuffers;
  /** The checksums cover bytes of raw video that are no part of the picture. */
  hasPadding?: boolean;
  /** Each type of event that passed, logged or not, with the names of its fields. */
  readonly events: Record<string, string[]>;
  /** What the source has to tell whoever records this log. */
  readonly advice: string[];
}

/** Bounds the summary of events whose fields never repeat. */
const mostFields = 500;

/** No method throws once it is open, since they all run in the path of the stream. */
export class FlowRecorder<Options extends FlowOptions = FlowOptions> implements RecordSink {
  readonly summary: LogSummary = { buffers: 0, buffersInLists: 0, events: {}, advice: [] };
  private readonly recording: Recording;
  private readonly lines: FlowLog;
  /** A set, since a ghost pad and the pad inside it give the same line. */
  private readonly closingLines = new Set<string>();
  private sourceFailure: InputError | undefined;

  constructor(
    readonly name: string,
    readonly options: Options,
    ids: ContentIds,
    readonly file: string,
  ) {
    this.recording = new Recording(file, name);
    this.lines = new FlowLog(options, ids, this.recording.write);
  }

  /** Why the log cannot be trusted. */
  get failure(): InputError | undefined {
    return this.sourceFailure ?? this.recording.failure;
  }

  /** Keeps a failure for later: throwing it now would change the stream under test. */
  spoil(error: unknown): void {
    this.sourceFailure ??= new InputError(`The log of "${this.name}" is incomplete. ${messageOf(error)}`);
  }

  /** The same, for an error that says it all itself. */
  fail(error: InputError): void {
    this.sourceFailure ??= error;
  }

  unreadableBuffer(): void {
    this.spoil(
      'A buffer cannot be mapped, or is smaller than its caps say, so its content cannot be checked. Record it in system memory, or without buffers-checksum.',
    );
  }

  buffer(record: BufferRecord): void {
    this.summary.buffers++;
    const cause = record.missedByGstValidate;
    if (cause) (this.summary.missed ??= { count: 0, cause }).count++;
    if (record.unreadable) this.unreadableBuffer();
    this.lines.buffer(record);
  }

  /** See `FlowLog.similarBuffers`. */
  protected similarBuffers(record: BufferRecord, count: number, digests?: Digests): void {
    this.summary.buffers += count;
    this.lines.similarBuffers(record, count, digests);
  }

  /** A list of `length` buffers passed without being opened. */
  list(length: number): void {
    this.summary.buffersInLists += length;
  }

  event(record: EventRecord): void {
    const { events } = this.summary;
    if (!Object.hasOwn(events, record.type)) events[record.type] = [];
    const known = events[record.type]!;
    for (const [name] of record.structure?.fields ?? [])
      if (known.length < mostFields && !known.includes(name)) known.push(name);
    this.lines.event(record);
  }

  checkpoint(text: string | undefined): void {
    this.lines.checkpoint(text);
  }

  /** For `stream-checksum`: the hash of all `size` bytes that passed, if any did. */
  streamDigest(size: number, digest: Uint8Array | undefined): void {
    const algorithm = streamAlgorithm(this.options)!;
    const hash = { [algorithm]: Buffer.from(digest ?? hashBytes(algorithm, '')).toString('hex') };
    this.closeWith(closingLine('stream-checksum', { size, ...hash }));
  }

  /** Adds a line for the very end of the log. */
  closeWith(line: string): void {
    this.closingLines.add(line);
  }

  /** Writes out the lines so far. */
  flush(): void {
    this.lines.flush();
  }

  close(): void {
    // A point that nothing reached keeps its empty log, which is never taken for an expectation.
    const wasReached =
      this.summary.buffers + this.summary.buffersInLists + Object.keys(this.summary.events).length > 0;
    for (const line of wasReached ? [...this.closingLines].sort() : []) this.lines.line(line);
    this.closingLines.clear();
    this.flush();
    this.recording.close();
  }
}
