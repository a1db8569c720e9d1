// The rules of a GStreamer stream, checked over the downstream records of one pad.
import type { BufferRecord, EventRecord, Segment, SerializedStructure } from '../flow/records.js';
import { formatTime } from '../flow/time.js';
import { noTime } from '../syntax/clock-time.js';
import type { StreamIssueId } from './issue-types.js';

const requiredFields: Record<string, Record<string, string>> = {
  'video/x-raw': { format: 'string', width: 'int', height: 'int', framerate: 'fraction' },
  'audio/x-raw': { format: 'string', layout: 'string', rate: 'int', channels: 'int' },
};

const discontAdvice =
  'That is harmless where nothing downstream keeps state between buffers, as with a sink; decoders, parsers and resamplers need the flag to start afresh. ' +
  'To silence this, add the config: change-issue-severity, issue-id=buffer::missing-discont, new-severity=ignore';

/** An update may move the far end of a segment, or its running time, while the data simply goes on. */
function isUpdate(last: Segment | undefined, next: Segment | undefined): boolean {
  if (!last || !next) return false;
  const origin = next.rate > 0 ? 'start' : 'stop';
  return (['format', 'rate', 'appliedRate', 'time', origin] as const).every(
    (field) => last[field] === next[field],
  );
}

export class StreamChecks {
  private segment: Segment | undefined;
  /** The segment as numbers, while raw buffers must lie inside it. */
  private start = -Infinity;
  private stop = Infinity;
  private isRaw = false;
  private isFlushing = false;
  private isAtEos = false;
  /** What makes a discont flag due on the next buffer. */
  private discontCause: string | undefined = 'the start';
  /** Set while a flushing seek is being sent. */
  private seekSeqnum: number | undefined;
  /** Set from the flush of a seek until the next flush or stream. */
  private operationSeqnum: number | undefined;
  private awaitsSegment = false;

  constructor(private readonly report: (id: StreamIssueId, details: string) => void) {}

  /** The flushes that follow belong to this seek; with undefined, to none. */
  seeking(seqnum: number | undefined): void {
    this.seekSeqnum = seqnum;
  }

  /** For a pushed buffer. A pulled one has no segment. */
  buffer({ pts, duration, flags }: BufferRecord): void {
    if (this.isAtEos)
      this.report('buffer::after-eos', `A buffer with pts ${formatTime(pts)} came after EOS.`);
    if (!this.segment)
      this.report('buffer::before-segment', `A buffer with pts ${formatTime(pts)} came before any segment.`);
    if (this.discontCause !== undefined) {
      if (!flags.includes('discont')) {
        const fault = `The first buffer after ${this.discontCause} (pts ${formatTime(pts)}) is not flagged discont.`;
        this.report('buffer::missing-discont', `${fault}\n${discontAdvice}`);
      }
      this.discontCause = undefined;
    }
    if (pts === null || duration === null || !this.isRaw) return;
    if (Number(pts) > this.stop || Number(pts) + Number(duration) < this.start) {
      const segment = `${formatTime(this.segment?.start ?? null)} to ${formatTime(this.segment?.stop ?? null)}`;
      this.report(
        'buffer::is-out-of-segment',
        `A buffer with pts ${formatTime(pts)} lies outside the segment from ${segment}.`,
      );
    }
  }

  /** Buffers passed that were not seen one by one. */
  list(): void {
    this.discontCause = undefined;
  }

  event(event: EventRecord): void {
    switch (event.type) {
      case 'stream-start':
        this.discontCause ??= 'a stream-start';
        this.isAtEos = false;
        if (!this.awaitsSegment) this.operationSeqnum = undefined;
        return;
      case 'caps':
        return event.structure && this.checkCaps(event.structure);
      case 'segment':
        if (this.awaitsSegment) this.checkSeqnum('segment', event);
        else this.operationSeqnum = undefined;
        this.awaitsSegment = false;
        if (!isUpdate(this.segment, event.segment)) this.discontCause ??= 'a new segment';
        return this.setSegment(event.segment);
      case 'eos':
        if (!this.segment) this.report('event::eos-without-segment', 'EOS came before any segment.');
        this.isAtEos = true;
        return this.checkSeqnum('eos', event);
      case 'flush-start':
        if (this.isFlushing)
          this.report('event::flush-start-unexpected', 'A second flush-start came before the flush-stop.');
        this.isFlushing = true;
        this.operationSeqnum = this.seekSeqnum;
        return this.checkSeqnum('flush-start', event);
      case 'flush-stop':
        if (!this.isFlushing)
          this.report('event::flush-stop-unexpected', 'A flush-stop came with no flush-start before it.');
        this.isFlushing = this.isAtEos = false;
        this.awaitsSegment = true;
        this.discontCause = 'a flush';
        this.setSegment(undefined);
        return this.checkSeqnum('flush-stop', event);
    }
  }

  /** The test is over. */
  finish(): void {
    if (this.isFlushing)
      this.report('event::flush-start-unexpected', 'A flush-start was never followed by a flush-stop.');
  }

  private setSegment(segment: Segment | undefined): void {
    this.segment = segment;
    const isTime = segment?.format === 'TIME';
    this.start = isTime ? Number(segment.start) : -Infinity;
    this.stop = isTime && segment.stop !== noTime ? Number(segment.stop) : Infinity;
  }

  private checkSeqnum(type: 'eos' | 'segment' | 'flush-start' | 'flush-stop', { seqnum }: EventRecord): void {
    if (this.operationSeqnum === undefined || seqnum === this.operationSeqnum) return;
    this.report(
      `event::${type}-has-wrong-seqnum`,
      `The ${type} after a seek has the seqnum ${seqnum}, but the seek had ${this.operationSeqnum}.`,
    );
  }

  private checkCaps({ name, fields }: SerializedStructure): void {
    const required = requiredFields[name.replace(/\(.*/, '')];
    this.isRaw = required !== undefined;
    for (const [field, type] of Object.entries(required ?? {})) {
      const value = fields.find(([candidate]) => candidate === field)?.[1];
      if (value === undefined) this.report('caps::is-missing-field', `The ${name} caps have no ${field}.`);
      else if (!value.startsWith(`(${type})`)) {
        this.report(
          'caps::field-has-bad-type',
          `The ${name} caps have ${field}=${value}, which is no ${type}.`,
        );
      }
    }
  }
}
