// What must follow a seek: its segment at a source pad, one seqnum at all sinks, and a position inside it.
import type { SerializedStructure } from '../flow/records.js';
import { plainField } from '../flow/serialized-structure.js';
import { formatTime } from '../flow/time.js';
import { noTime } from '../syntax/clock-time.js';
import type { CheckedEvent, PadCheck, Report } from './pad-check.js';

/** A seek in time. `start` and `stop` are set where it names them outright. */
export interface Seek {
  readonly seqnum: number;
  readonly rate: number;
  readonly isFlushing: boolean;
  /** It asks for the very position, and not for a key frame near it. */
  readonly isExact: boolean;
  readonly start: bigint | undefined;
  readonly stop: bigint | undefined;
}

function readPosition(seek: SerializedStructure | undefined, field: 'cur' | 'stop'): bigint | undefined {
  const position = BigInt(plainField(seek, field) ?? -1);
  return /set$/i.test(plainField(seek, `${field}-type`) ?? '') && position >= 0n ? position : undefined;
}

export function readSeek({ type, seqnum, structure }: CheckedEvent): Seek | undefined {
  if (type !== 'seek' || !/time$/i.test(plainField(structure, 'format') ?? '')) return undefined;
  const flags = plainField(structure, 'flags') ?? '';
  // This one changes the rate, and leaves the segment as it is.
  if (/instant/i.test(flags)) return undefined;
  return {
    seqnum,
    rate: Number(plainField(structure, 'rate')),
    isFlushing: /flush/i.test(flags),
    isExact: /accurate/i.test(flags) && !/key.unit(?!s)|snap/i.test(flags),
    start: readPosition(structure, 'cur'),
    stop: readPosition(structure, 'stop'),
  };
}

/** For a source pad, which is where a seek enters an element. */
export class SegmentStartCheck implements PadCheck {
  private seek: Seek | undefined;

  constructor(private readonly report: Report) {}

  sought(seek: Seek): void {
    this.seek = seek;
  }

  event({ segment, seqnum }: CheckedEvent): void {
    const { seek } = this;
    if (segment?.format !== 'TIME' || seek?.seqnum !== seqnum) return;
    this.seek = undefined;
    const { start, isExact, rate } = seek;
    if (!isExact || start === undefined || segment.time === start) return;
    // A seek past the end stops at the end.
    if (segment.duration !== noTime && start > segment.duration) return;
    this.report(
      // Backwards, the segment's start is where playing ends, and demuxers move it to a key frame.
      rate > 0 ? 'event::segment-has-wrong-start' : 'event::segment-mismatch',
      `After an accurate seek to ${formatTime(start)}, it pushed a segment with the time ${formatTime(segment.time)}.`,
    );
  }
}

/** Follows the seeks of one pipeline to its sinks. */
export class SeekTracker {
  /** Set while the scenario sends a seek. */
  sending: number | undefined;
  /** The flushing seek whose segment the sinks are playing. */
  playing: Seek | undefined;
  /** Counts what makes the position jump, such as seeks. A reading during which this changed is not to be trusted. */
  changes = 0;
  private last: Seek | undefined;
  private firstSegment: { seek: number; pad: string; seqnum: number } | undefined;

  /** Elements may change a seek on its way upstream, so only the form in which it is first seen counts. */
  sought(seek: Seek): void {
    if (seek.seqnum === this.last?.seqnum) return;
    this.last = seek;
    this.playing = undefined;
    this.changes++;
  }

  /** All the sinks that one seek flushes must get segments with one seqnum. */
  atSink(pad: string, report: Report): PadCheck {
    let flushedBy: number | undefined;
    return {
      event: ({ type, segment, seqnum }) => {
        if (type === 'flush-stop') flushedBy = this.sending;
        if (segment?.format !== 'TIME') return;
        this.changes++;
        this.playing = this.last?.isFlushing && this.last.seqnum === seqnum ? this.last : undefined;
        if (flushedBy === undefined) return;
        if (this.firstSegment?.seek !== flushedBy) this.firstSegment = { seek: flushedBy, pad, seqnum };
        flushedBy = undefined;
        const first = this.firstSegment;
        if (first.seqnum === seqnum) return;
        report(
          'event::seek-invalid_seqnum',
          `After one seek, the segment has the seqnum ${seqnum} here, and ${first.seqnum} at ${first.pad}.`,
        );
      },
    };
  }
}

/** What a pipeline answered when it was asked, and the flushing seek that it was then playing. */
export interface Progress {
  readonly position: bigint;
  readonly duration: bigint | undefined;
  readonly seek: Seek | undefined;
}

const positionTolerance = 1_000_000n;
/** The last frame of a stream often ends a little after the duration that its container states. */
const lastFrame = 100_000_000n;

export function checkPosition({ position, duration, seek }: Progress, report: Report): void {
  const found = `The position is ${formatTime(position)}`;
  if (duration !== undefined && position > duration + lastFrame)
    report('query::position-superior-duration', `${found}, and the duration only ${formatTime(duration)}.`);
  const { start, stop, isExact, rate = 1 } = seek ?? {};
  if (stop !== undefined && position > stop + positionTolerance)
    report('query::position-out-of-segment', `${found}, after a seek that stops at ${formatTime(stop)}.`);
  // A seek past the end stops at the end.
  if (
    isExact &&
    rate > 0 &&
    start !== undefined &&
    start <= (duration ?? start) &&
    position < start - positionTolerance
  )
    report('query::position-out-of-segment', `${found}, after an accurate seek to ${formatTime(start)}.`);
}
