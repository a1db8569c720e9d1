// The rules of a GStreamer stream, checked over the downstream records of one pad.
import type { BufferRecord, EventRecord, Segment } from '../flow/records.js';
import { formatTime } from '../flow/time.js';
import { noTime } from '../syntax/clock-time.js';
import { CapsChecks } from './caps-checks.js';
import type { Report } from './pad-check.js';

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
  /** The segment as numbers, for the comparison with each buffer. */
  private start = -Infinity;
  private stop = Infinity;
  private readonly caps: CapsChecks;
  private isFlushing = false;
  private isAtEos = false;
  /** What makes a discont flag due on the next buffer. */
  private discontCause: string | undefined = 'the start';
  /** Set while a flushing seek is being sent. */
  private seekSeqnum: number | undefined;
  /** Set from the flush of a seek until the next flush or stream. */
  private operationSeqnum: number | undefined;
  private awaitsSegment = false;

  constructor(
    private readonly report: Report,
    isSource: boolean,
    /** A bin may add a pad through which a stream is flowing already, so that its start goes unseen. */
    private mayHaveMissedStart: boolean,
  ) {
    this.caps = new CapsChecks(report, isSource);
  }

  /** The flushes that follow belong to this seek; with undefined, to none. */
  seeking(seqnum: number | undefined): void {
    this.seekSeqnum = seqnum;
  }

  /** For a pushed buffer. A pulled one has no segment. */
  buffer({ pts, duration, flags }: BufferRecord): void {
    if (this.mayHaveMissedStart) return this.list();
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
    if (pts === null || duration === null || this.caps.isRaw === undefined) return;
    if (Number(pts) > this.stop || Number(pts) + Number(duration) < this.start) {
      const segment = `${formatTime(this.segment?.start ?? null)} to ${formatTime(this.segment?.stop ?? null)}`;
      this.report(
        this.caps.isRaw ? 'buffer::is-out-of-segment' : 'buffer::is-out-of-segment-encoded',
        `A buffer with pts ${formatTime(pts)} lies outside the segment from ${segment}.`,
      );
    }
  }

  /** Buffers passed that were not seen one by one. */
  list(): void {
    this.discontCause = undefined;
  }

  event(event: EventRecord): void {
    if (['stream-start', 'segment', 'flush-stop'].includes(event.type)) this.mayHaveMissedStart = false;
    this.caps.event(event);
    switch (event.type) {
      case 'stream-start':
        this.discontCause ??= 'a stream-start';
        this.isAtEos = false;
        if (!this.awaitsSegment) this.operationSeqnum = undefined;
        return;
      case 'segment':
        if (this.awaitsSegment) this.checkSeqnum('segment', event);
        else this.operationSeqnum = undefined;
        this.awaitsSegment = false;
        if (!isUpdate(this.segment, event.segment)) this.discontCause ??= 'a new segment';
        return this.setSegment(event.segment);
      case 'eos':
        if (!this.segment && !this.mayHaveMissedStart)
          this.report('event::eos-without-segment', 'EOS came before any segment.');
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
}
