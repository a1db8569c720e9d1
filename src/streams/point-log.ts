// The log of one point while it is written.
import { Recording } from '../expectations/recording.js';
import { temporaryFile } from '../expectations/temporary-files.js';
import type { ContentIds } from '../flow/content.js';
import { eventLine } from '../flow/event-line.js';
import { FlowLog } from '../flow/flow-log.js';
import { recordsBuffers } from '../flow/options.js';
import type { BufferRecord, EventRecord, RecordSink } from '../flow/records.js';
import { messageOf } from '../syntax/input-error.js';
import type { TapOptions } from './flow.js';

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

  buffer(record: BufferRecord): void {
    if (this.earlyCheckpoints && this.logsBuffers) this.begin();
    this.log.buffer(record);
  }

  event(record: EventRecord): void {
    if (this.earlyCheckpoints && eventLine(this.options, record) !== undefined) this.begin();
    this.log.event(record);
  }

  checkpoint(text: string | undefined): void {
    if (this.earlyCheckpoints) this.earlyCheckpoints.push(text);
    else this.log.checkpoint(text);
  }

  close(): void {
    this.log.flush();
    this.recording.close();
  }

  private begin(): void {
    this.earlyCheckpoints?.forEach((text) => this.log.checkpoint(text));
    this.earlyCheckpoints = undefined;
  }
}
