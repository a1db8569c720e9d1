// Notices buffers that run the other way, as in backwards playback. It needs no alignment, so length is no limit.
import type { Finding } from '../explanation.js';
import type { Entry, Step } from './entry.js';
import { counted } from './wording.js';

/** Fewer in a row are a swap, or the usual order of B-frames. */
const shortestRun = 4;

/** Counts the buffers that are part of a falling run. */
class Descents {
  total = 0;
  inRuns = 0;
  private run = 1;
  private last: Entry | undefined;
  private lastDiffered = false;

  constructor(private readonly rank: (buffer: Entry) => number) {}

  /** All of a short log counts too. */
  get count(): number {
    return this.run === this.total && this.run > 2 ? this.run : this.inRuns;
  }

  add(buffer: Entry, differs: boolean): void {
    const { last } = this;
    const falls = last && (differs || this.lastDiffered) && this.rank(buffer) < this.rank(last);
    this.run = falls ? this.run + 1 : 1;
    if (this.run >= shortestRun) this.inRuns += this.run === shortestRun ? shortestRun : 1;
    this.total++;
    this.last = buffer;
    this.lastDiffered = differs;
  }
}

export class Reversal {
  private readonly expected = new Descents(({ time }) => time);
  private readonly actual = new Descents(({ time }) => time);
  /** Where the alignment found each expected buffer. In a log without times, only this can show a reversal. */
  private readonly partners = new Descents(({ line }) => line);
  private line: number | undefined;

  /** How many buffers run the other way. */
  get count(): number {
    const [before, after] = [this.expected.count, this.actual.count];
    return Math.max(Math.min(before, after) === 0 ? before + after : 0, this.partners.count);
  }

  add(step: Step, line: number): void {
    const { kind, expected, actual } = step;
    const differs = kind !== 'same';
    if (differs) this.line ??= line;
    if (expected) this.expected.add(expected, differs);
    if (actual) this.actual.add(actual, differs);
    if (expected && actual) this.partners.add('partner' in step ? step.partner : actual, differs);
  }

  /** `withTotals` is for when no other finding counts the buffers. */
  finding(withTotals: boolean): Finding | undefined {
    const { count, line, expected, actual } = this;
    if (count === 0 || line === undefined) return undefined;
    const how = expected.count > 0 ? 'forwards, where they ran backwards' : 'as in backwards playback';
    const totals =
      !withTotals || expected.total === actual.total
        ? ''
        : `; ${actual.total} in all instead of ${expected.total}`;
    const message = `${counted(count, 'buffer')} in reverse order, ${how}, from line ${line}${totals}`;
    return { kind: 'reversed', message, line };
  }
}
