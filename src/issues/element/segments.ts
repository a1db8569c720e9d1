// An element that only changes the form of a stream passes each segment on as it came.
import type { Segment } from '../../flow/records.js';
import { formatTime } from '../../flow/time.js';
import { noTime } from '../../syntax/clock-time.js';
import type { CheckedEvent, Report } from '../pad-check.js';
import type { Passage, PassageCheck } from './passage.js';

const speedOf = ({ rate, appliedRate }: Segment): number => rate * appliedRate;

function describe(segment: Segment): string {
  const stop = segment.stop === noTime ? 'the end' : formatTime(segment.stop);
  const base = segment.base === 0n ? '' : ` with the base ${formatTime(segment.base)}`;
  return `from ${formatTime(segment.start)} to ${stop} at rate ${speedOf(segment)}${base}`;
}

/** More than this many cannot be on their way through an element. */
const mostPending = 64;

export class SegmentCheck implements PassageCheck {
  /** Those received and not yet pushed, oldest first. */
  private pending: Segment[] = [];
  /** The last segment received that buffers have followed. */
  private filled: Segment | undefined;

  constructor(
    private readonly passage: Passage,
    private readonly report: Report,
    /** An encoder may move a segment, along with its timestamps. */
    private readonly mayShift: boolean,
  ) {}

  receivedBuffer(): void {
    this.filled = this.passage.inputSegment;
  }

  receivedEvent({ segment }: CheckedEvent): void {
    if (segment)
      this.pending = segment.format === 'TIME' ? [...this.pending.slice(-mostPending), segment] : [];
  }

  pushedEvent({ type, segment }: CheckedEvent): void {
    if (segment) return this.compare(segment);
    const { filled, pending } = this;
    const { outputSegment } = this.passage;
    if (type !== 'eos' || !filled || !pending.includes(filled)) return;
    if (outputSegment && this.isSame(filled, outputSegment)) return;
    this.report(
      'event::newsegment-not-pushed',
      `It received data in a segment ${describe(filled)}, and pushed EOS without passing that segment on.`,
    );
  }

  private compare(pushed: Segment): void {
    const [first] = this.pending;
    if (!first) return;
    const index = this.pending.findIndex((received) => this.isSame(received, pushed));
    // A pad sends its segment again when it is linked anew.
    const { outputSegment: last } = this.passage;
    if (index < 0 && last && this.isSame(last, pushed)) return;
    this.pending = this.pending.slice(Math.max(index, 0) + 1);
    if (index >= 0 || pushed.format !== 'TIME') return;
    this.report(
      'event::segment-mismatch',
      `It received a segment ${describe(first)}, and pushed one ${describe(pushed)}.`,
    );
  }

  private isSame(received: Segment, pushed: Segment): boolean {
    const shift = this.mayShift ? pushed.start - received.start : 0n;
    const stop = received.stop === noTime ? noTime : received.stop + shift;
    const hasSameTimes = received.start + shift === pushed.start && stop === pushed.stop;
    return hasSameTimes && received.base === pushed.base && speedOf(received) === speedOf(pushed);
  }
}
