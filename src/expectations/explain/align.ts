// Pairs the lines of two logs, in flat memory and in time that grows with their length alone.
import { actualLines, expectedLines, lineMatcher, type Comparison, type LineMatcher } from '../comparison.js';
import type { LogSource } from '../log-lines.js';
import { alignWindow } from './align-window.js';
import { EntryQueue, type Window } from './entry-queue.js';
import type { Entry, Step } from './entry.js';
import { shiftBetween } from './story-length.js';

/** Each search for the end of a long gap reads a log once more. */
const maxSearches = 8;

/** Whether two buffers differ just as the two before them did, so that no search is needed. */
function continues(last: Step | undefined, expected: Entry, actual: Entry): boolean {
  if (last?.kind !== 'changed' || !last.expected.isBuffer || !expected.isBuffer || !actual.isBuffer)
    return false;
  const sameContent = expected.fields.content === actual.fields.content;
  if (sameContent !== (last.expected.fields.content === last.actual.fields.content)) return false;
  if (!sameContent && Number.isNaN(expected.time)) return false;
  return shiftBetween(expected, actual) === shiftBetween(last.expected, last.actual);
}

class Aligner {
  private last: Step | undefined;
  private shift = 0;
  private shiftHeld = false;
  private searchesLeft = maxSearches;

  constructor(
    private readonly expected: EntryQueue,
    private readonly actual: EntryQueue,
    private readonly matches: LineMatcher,
    private readonly visit: (step: Step) => void,
  ) {}

  run(hasEnough: () => boolean): void {
    while (!hasEnough()) {
      const expected = this.expected.peek();
      const actual = this.actual.peek();
      if (expected && actual) {
        if (this.matches(expected.text, actual.text)) this.emit({ kind: 'same', expected, actual });
        else if (continues(this.last, expected, actual)) this.emit({ kind: 'changed', expected, actual });
        else this.realign();
      } else if (expected) this.emit({ kind: 'missing', expected });
      else if (actual) this.emit({ kind: 'extra', actual });
      else return;
    }
  }

  private emit(step: Step): void {
    if (step.expected) this.expected.advance();
    if (step.actual) this.actual.advance();
    if (step.expected?.isBuffer && (step.kind === 'same' || step.kind === 'changed')) {
      const shift = step.kind === 'same' ? 0 : shiftBetween(step.expected, step.actual);
      this.shiftHeld = shift === this.shift;
      this.shift = shift;
    }
    this.visit((this.last = step));
  }

  private realign(): void {
    const [expected, actual] = [this.expected.window(), this.actual.window()];
    const surplus = this.expected.buffersLeft - this.actual.buffersLeft;
    const lastShift = this.shiftHeld ? this.shift : 0;
    const { steps, isAnchored } = alignWindow(expected, actual, { surplus, lastShift });
    const [longer, shorter] = surplus > 0 ? [expected, actual] : [actual, expected];
    if (!isAnchored && longer.isOpen && this.skipLongGap(surplus, shorter)) return;
    for (const step of steps) {
      const isSame = step.kind === 'changed' && this.matches(step.expected.text, step.actual.text);
      this.emit(isSame ? { ...step, kind: 'same' } : step);
    }
  }

  /** Looks beyond the window of the longer log for the place where the shorter one goes on. */
  private skipLongGap(surplus: number, shorter: Window): boolean {
    // The first buffer after a gap tends to gain a discont flag, so the second is looked for.
    const second = shorter.entries.filter(({ isBuffer }) => isBuffer)[1];
    if (surplus === 0 || !second || this.searchesLeft === 0) return false;
    const longer = surplus > 0 ? this.expected : this.actual;
    const gap = (longer.buffersBefore(second.text, Math.abs(surplus) * 2) ?? 0) - 1;
    this.searchesLeft = gap > 0 ? this.searchesLeft - 1 : 0;
    for (const end = longer.buffersLeft - gap; longer.buffersLeft > end;) {
      const entry = longer.peek();
      if (!entry) break;
      this.emit(surplus > 0 ? { kind: 'missing', expected: entry } : { kind: 'extra', actual: entry });
    }
    return gap > 0;
  }
}

/** Visits every step, or stops soon after `hasEnough` says so. */
export function alignLogs(
  expected: LogSource,
  actual: LogSource,
  visit: (step: Step) => void,
  hasEnough: () => boolean = () => false,
  comparison: Comparison = {},
): void {
  const queues = [
    new EntryQueue(() => expectedLines(expected, comparison)),
    new EntryQueue(() => actualLines(actual, comparison)),
  ] as const;
  try {
    new Aligner(...queues, lineMatcher(comparison), visit).run(hasEnough);
  } finally {
    for (const queue of queues) queue.close();
  }
}
