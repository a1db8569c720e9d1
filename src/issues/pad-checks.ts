// Hands each record of one pad to the checks that apply to it.
import type { BufferRecord, CapsAnswer } from '../flow/records.js';
import { checkProxying } from './element/caps-proxying.js';
import type { CheckedEvent, PadCheck, Report } from './pad-check.js';
import { readSeek, SegmentStartCheck, type SeekTracker } from './seek-checks.js';
import type { StreamChecks } from './stream-checks.js';

export interface CheckedBuffer extends BufferRecord {
  readonly pulled: boolean;
  /** It was pulled by another thread than the running task of the pad that pulls. */
  readonly pulledByStranger: boolean;
}

export class PadChecks {
  /** Those that involve other pads too. */
  others: readonly PadCheck[] = [];
  private readonly segmentStart: SegmentStartCheck;

  constructor(
    readonly report: Report,
    readonly stream: StreamChecks,
    private readonly seeks: SeekTracker,
  ) {
    this.segmentStart = new SegmentStartCheck(report);
  }

  buffer(record: CheckedBuffer): void {
    if (record.pulledByStranger) {
      this.report(
        'threading::pull-range-from-wrong-thread',
        'The next element pulled a buffer from another thread, while the task of its sink pad was running.',
      );
    }
    if (record.pulled) return;
    this.stream.buffer(record);
    for (const check of this.others) check.buffer?.(record);
  }

  list(): void {
    this.stream.list();
    for (const check of this.others) check.list?.();
  }

  event(event: CheckedEvent & { readonly travelsUpstream: boolean }): void {
    if (event.seqnum === 0)
      this.report('event::invalid-seqnum', `A ${event.type} event has the seqnum 0, which stands for none.`);
    if (event.travelsUpstream) return this.upstreamEvent(event);
    this.stream.event(event);
    this.segmentStart.event(event);
    for (const check of this.others) check.event?.(event);
  }

  capsAnswered(answer: CapsAnswer): void {
    checkProxying(answer, this.report);
  }

  private upstreamEvent(event: CheckedEvent): void {
    const seek = readSeek(event);
    if (!seek) return;
    this.segmentStart.sought(seek);
    this.seeks.sought(seek);
  }
}
