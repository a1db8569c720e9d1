// An element may drop a serialized event. One that it passes on keeps its place among events and buffers.
import type { BufferRecord } from '../../flow/records.js';
import { formatTime } from '../../flow/time.js';
import type { CheckedEvent, Report } from '../pad-check.js';
import type { Passage, PassageCheck } from './passage.js';

interface Pending {
  readonly event: CheckedEvent;
  /** Where the data that came before it ended. */
  readonly due: number;
  /** The pts of the first buffer that left ahead of it, though it came after. */
  lateAt?: number;
  /** The type of the first event that did so. */
  overtakenBy?: string;
}

/** Elements merge tags, and send them when it suits them. */
const isFollowed = ({ type, isSerialized }: CheckedEvent): boolean =>
  isSerialized && type !== 'tag' && type !== 'flush-stop';
/** An element that makes up data, such as imagefreeze, does so before it passes these on. */
const endings = ['eos', 'segment-done', 'stream-group-done'];
/** Dropped events would pile up. */
const mostPending = 64;

export class EventOrderCheck implements PassageCheck {
  private readonly pending: Pending[] = [];
  /** The earliest `due` among those that are not late yet. */
  private nextDue = Infinity;

  constructor(
    private readonly passage: Passage,
    private readonly report: Report,
  ) {}

  receivedEvent(event: CheckedEvent): void {
    if (!isFollowed(event)) return;
    const { isOpenEnded, latest } = this.passage;
    const due = isOpenEnded || endings.includes(event.type) ? Infinity : latest;
    if (this.pending.push({ event, due }) > mostPending) this.pending.shift();
    this.nextDue = Math.min(this.nextDue, due);
  }

  pushedBuffer({ pts }: BufferRecord): void {
    const { shift, tolerance } = this.passage;
    if (this.nextDue === Infinity || pts === null || shift === undefined) return;
    const time = Number(pts) - shift - tolerance;
    if (time <= this.nextDue) return;
    this.nextDue = Infinity;
    for (const entry of this.pending) {
      if (time > entry.due) entry.lateAt ??= Number(pts);
      else if (entry.lateAt === undefined) this.nextDue = Math.min(this.nextDue, entry.due);
    }
  }

  pushedEvent({ type, seqnum, isSticky }: CheckedEvent): void {
    const index = this.pending.findIndex(({ event }) => event.type === type && event.seqnum === seqnum);
    if (index < 0) return;
    // A pad sends its sticky events in an order of its own.
    for (const earlier of this.pending.slice(0, index))
      if (!isSticky || !earlier.event.isSticky) earlier.overtakenBy ??= type;
    const [{ due, lateAt, overtakenBy }] = this.pending.splice(index, 1) as [Pending];
    if (overtakenBy) {
      this.report(
        'event::serialized-out-of-order',
        `It received a ${type} event before a ${overtakenBy} event, and pushed it after.`,
      );
    }
    if (lateAt !== undefined) {
      this.report(
        'event::serialized-event-wasnt-pushed-in-time',
        `It received a ${type} event at ${formatTime(due)}, and pushed it after a buffer with pts ${formatTime(lateAt)}.`,
      );
    }
  }
}
