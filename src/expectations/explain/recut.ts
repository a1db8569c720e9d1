// Notices the same stretch of a stream in another number of buffers.
import type { Finding } from '../explanation.js';
import type { Entry, Step } from './entry.js';
import { hashOf, nanosecondsOf } from './line-fields.js';
import { counted } from './wording.js';

/** What the buffers of one log add up to. Only those that differ from the other log are looked into. */
class Extent {
  all = 0;
  differing = 0;
  /** These three become NaN at a buffer without a time or a duration. */
  start = Infinity;
  end = -Infinity;
  duration = 0;
  /** Of the raw contents in a row. NaN at a buffer without. */
  content = 1;

  add(buffer: Entry, differs: boolean): void {
    this.all++;
    if (!differs) return;
    const { dur, content } = buffer.fields;
    const duration = dur === '' ? NaN : nanosecondsOf(dur);
    this.differing++;
    this.start = Math.min(this.start, buffer.time);
    this.end = Math.max(this.end, buffer.time + duration);
    this.duration += duration;
    const isRaw = content.startsWith('content=') && !Number.isNaN(this.content);
    const raw = (): string => content.slice('content='.length).replace(/ ?0x(?=[0-9a-f]{2})/g, '');
    this.content = isRaw ? hashOf(raw(), this.content) : NaN;
  }
}

export class Recut {
  readonly expected = new Extent();
  readonly actual = new Extent();
  private line: number | undefined;

  add({ kind, expected, actual }: Step, line: number): void {
    const differs = kind !== 'same';
    if (differs) this.line ??= line;
    if (expected) this.expected.add(expected, differs);
    if (actual) this.actual.add(actual, differs);
  }

  finding(): Finding | undefined {
    const { expected, actual, line } = this;
    if (line === undefined || expected.all === actual.all) return undefined;
    if (expected.differing === 0 || actual.differing === 0) return undefined;
    // Each duration may be rounded by a nanosecond.
    const rounding = expected.differing + actual.differing;
    const isSameTime = (['start', 'end', 'duration'] as const).every(
      (measure) => Math.abs(expected[measure] - actual[measure]) <= rounding,
    );
    const isSameContent = expected.content === actual.content;
    if (!isSameTime && !isSameContent) return undefined;
    const same = isSameContent ? 'the same bytes' : 'the same stretch of time';
    const message = `the stream is cut differently: ${counted(actual.all, 'buffer')} instead of ${expected.all}, for ${same}, from line ${line}`;
    return { kind: 'recut', message, line };
  }
}
