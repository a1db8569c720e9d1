// A codec cannot put out a time for which it has had no data.
import type { BufferRecord } from '../../flow/records.js';
import { formatTime } from '../../flow/time.js';
import type { Report } from '../pad-check.js';
import type { Passage, PassageCheck } from './passage.js';

export class ReceivedRangeCheck implements PassageCheck {
  constructor(
    private readonly passage: Passage,
    private readonly report: Report,
  ) {}

  pushedBuffer({ pts }: BufferRecord): void {
    const { earliest, latest, isOpenEnded, shift, tolerance } = this.passage;
    if (pts === null || shift === undefined || latest === -Infinity) return;
    const time = Number(pts) - shift;
    if (time >= earliest - tolerance && (isOpenEnded || time <= latest + tolerance)) return;
    this.report(
      'buffer::timestamp-out-of-received-range',
      `It pushed a buffer with pts ${formatTime(pts)}, but has only received data from ${formatTime(Math.max(0, earliest))} to ${formatTime(latest)}.`,
    );
  }
}
