// What has gone into an element at one pad, and the segment that it has sent out at another.
import type { BufferRecord, Segment } from '../../flow/records.js';
import type { CheckedEvent } from '../pad-check.js';

/** Compares the two ends of a passage. It is made anew at each flush. */
export interface PassageCheck {
  receivedBuffer?(): void;
  receivedEvent?(event: CheckedEvent): void;
  pushedBuffer?(record: BufferRecord): void;
  pushedEvent?(event: CheckedEvent): void;
}

/** Containers round timestamps to this. */
const rounding = 1e6;
/** Audio codecs count samples, and have a delay, so their timestamps stray from those of their input. */
const audioDrift = 100e6;

export class Passage {
  inputSegment: Segment | undefined;
  outputSegment: Segment | undefined;
  /** The earliest start and the latest end of the buffers received, in nanoseconds. */
  earliest = Infinity;
  latest = -Infinity;
  /** The last buffer received had no timestamp or no duration, so the data may go on past `latest`. */
  isOpenEnded = true;
  /**
   * What the element adds to each timestamp, as some encoders do to keep decoding times above zero.
   * Undefined while the two segments cannot be compared.
   */
  shift: number | undefined;

  constructor(public isAudio: boolean) {}

  get tolerance(): number {
    return this.isAudio ? audioDrift : rounding;
  }

  receive({ pts, duration }: Pick<BufferRecord, 'pts' | 'duration'>): void {
    this.isOpenEnded = pts === null || duration === null;
    if (pts === null) {
      if (this.earliest === Infinity) this.earliest = -Infinity;
      return;
    }
    this.earliest = Math.min(this.earliest, Number(pts));
    this.latest = Math.max(this.latest, Number(pts) + Number(duration ?? 0));
  }

  pushSegment(output: Segment, mayShift: boolean): void {
    const { inputSegment: input } = this;
    this.outputSegment = output;
    const isComparable =
      input?.format === 'TIME' &&
      output.format === 'TIME' &&
      input.rate === output.rate &&
      input.appliedRate === output.appliedRate &&
      input.base === output.base &&
      (mayShift || input.start === output.start);
    this.shift = isComparable ? Number(output.start - input.start) : undefined;
  }
}
