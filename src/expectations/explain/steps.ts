// From anchors to a step for every line.
import { linesMatch } from '../older-spellings.js';
import type { Anchor } from './anchors.js';
import type { Entry, Step } from './entry.js';
import { nanosecondsOf } from './line-fields.js';

function pairStep(expected: Entry, actual: Entry): Step {
  return { kind: linesMatch(expected.text, actual.text) ? 'same' : 'changed', expected, actual };
}

/** The lines between two anchors, and how many of each type are still to come. */
class Stretch {
  private readonly counts = new Map<string, number>();
  private buffers = 0;

  constructor(
    private readonly entries: readonly Entry[],
    private position: number,
    private readonly end: number,
  ) {
    for (let index = position; index < end; index++) this.count(entries[index]!, 1);
  }

  get head(): Entry | undefined {
    return this.position < this.end ? this.entries[this.position] : undefined;
  }

  left({ isBuffer, type }: Entry): number {
    return isBuffer ? this.buffers : (this.counts.get(type) ?? 0);
  }

  take(): Entry {
    const entry = this.entries[this.position++]!;
    this.count(entry, -1);
    return entry;
  }

  private count(entry: Entry, change: number): void {
    if (entry.isBuffer) this.buffers += change;
    else this.counts.set(entry.type, this.left(entry) + change);
  }
}

/** Of two lines of different types, whether the expected one is the one without a partner. */
function isMissing(expected: Stretch, actual: Stretch, left: Entry, right: Entry): boolean {
  if (actual.left(right) > expected.left(right) && !right.isBuffer) return false;
  if (expected.left(left) > actual.left(left)) return true;
  return actual.left(right) <= expected.left(right) && !left.isBuffer;
}

/** Whether one buffer ends before the other starts, give or take the rounding of durations. */
function areApart(left: Entry, right: Entry): boolean {
  if (!left.isBuffer || !right.isBuffer || left.fields.dur === '') return false;
  return Math.abs(right.time - left.time) >= Math.max(1, nanosecondsOf(left.fields.dur) - 1);
}

/** `overlapping` pairs no buffers that are apart in time: one is missing, and the other extra. */
export type Pairing = 'any' | 'overlapping';

function pairInOrder(expected: Stretch, actual: Stretch, pairing: Pairing, steps: Step[]): void {
  for (;;) {
    const { head: left } = expected;
    const { head: right } = actual;
    if (!left && !right) return;
    if (pairing === 'overlapping' && left && right && areApart(left, right)) {
      steps.push(
        left.time < right.time
          ? { kind: 'missing', expected: expected.take() }
          : { kind: 'extra', actual: actual.take() },
      );
    } else if (left?.type === right?.type) steps.push(pairStep(expected.take(), actual.take()));
    else if (left && (!right || isMissing(expected, actual, left, right))) {
      steps.push({ kind: 'missing', expected: expected.take() });
    } else steps.push({ kind: 'extra', actual: actual.take() });
  }
}

/** Between anchors, lines of one type are paired in the order they come. */
export function stepsAround(
  anchors: readonly Anchor[],
  expected: readonly Entry[],
  actual: readonly Entry[],
  pairing: Pairing = 'any',
): Step[] {
  const steps: Step[] = [];
  let [nextLeft, nextRight] = [0, 0];
  const fillUpTo = (left: number, right: number): void => {
    if (left > nextLeft || right > nextRight) {
      pairInOrder(
        new Stretch(expected, nextLeft, left),
        new Stretch(actual, nextRight, right),
        pairing,
        steps,
      );
    }
    nextLeft = left + 1;
    nextRight = right + 1;
  };
  for (const { left, right, reordered } of anchors) {
    fillUpTo(left, right);
    if (reordered) {
      const partner = actual[reordered.partner]!;
      steps.push({ kind: reordered.kind, expected: expected[left]!, actual: actual[right]!, partner });
    } else steps.push(pairStep(expected[left]!, actual[right]!));
  }
  fillUpTo(expected.length, actual.length);
  return steps;
}
