// Aligns the next stretch of two logs. Any field of a buffer may be the one that changed, so each way of
// recognising a buffer is tried.
import { findAnchors, type Anchor, type Keyed } from './anchors.js';
import type { Key } from './common-subsequence.js';
import type { Window } from './entry-queue.js';
import type { Entry, Step } from './entry.js';
import { stepsAround, type Pairing } from './steps.js';
import { shiftBetween, storyLength, type Situation } from './story-length.js';

type Identity = (buffer: Entry) => Key;

const byPosition: Identity = () => undefined;
const byContent: Identity = ({ fields }) => (fields.content === '' ? undefined : fields.content);
const byTime =
  (shift: number): Identity =>
  ({ time }) =>
    Number.isNaN(time) ? undefined : time + shift;

function keyed({ entries }: Window, identity: Identity): Keyed {
  // Other lines are only anchors where they are equal. The line end keeps their keys apart from contents.
  return { entries, keys: entries.map((entry) => (entry.isBuffer ? identity(entry) : `\n${entry.text}`)) };
}

/** The amount by which the first buffers moved, if two neighbours agree on one. */
function leadingShift(expected: Window, actual: Window): number {
  const firstBuffers = ({ entries }: Window): Entry[] =>
    entries.filter(({ isBuffer }) => isBuffer).slice(0, 8);
  const [from, to] = [firstBuffers(expected), firstBuffers(actual)];
  const shifts = from.slice(0, to.length).map((buffer, index) => shiftBetween(buffer, to[index]!));
  return shifts.find((shift, index) => shift !== 0 && shift === shifts[index + 1]) ?? 0;
}

/**
 * Keeps the steps in the first `share` of each window whose log goes on. Later steps are unreliable, since a line near
 * the end of one window may belong with a line that is not yet in the other.
 */
function leadingSteps(steps: Step[], expected: Window, actual: Window, share: number): Step[] {
  const lastLine = ({ entries, isOpen }: Window): number =>
    isOpen ? entries[Math.floor((entries.length - 1) * share)]!.line : Infinity;
  const [lastExpected, lastActual] = [lastLine(expected), lastLine(actual)];
  // A reordered buffer and its partner have to be passed together.
  let partnerLine = 0;
  let actualLine = 0;
  const end = steps.findIndex((step) => {
    if ('partner' in step) partnerLine = Math.max(partnerLine, step.partner.line);
    actualLine = step.actual?.line ?? actualLine;
    return (
      ((step.expected?.line ?? 0) >= lastExpected || actualLine >= lastActual) && actualLine >= partnerLine
    );
  });
  return end < 0 ? steps : steps.slice(0, end + 1);
}

const sameAnchors = (a: readonly Anchor[], b: readonly Anchor[]): boolean =>
  a.length === b.length &&
  a.every(({ left, right }, index) => left === b[index]!.left && right === b[index]!.right);

/** The alignments worth weighing. `isAnchored` tells whether the windows have buffers in common, as they stand. */
function candidatesFor(
  expected: Window,
  actual: Window,
  lastShift: number,
): { candidates: Step[][]; isAnchored: boolean } {
  const anchorsBy = (left: Identity, right: Identity = left): Anchor[] =>
    findAnchors(keyed(expected, left), keyed(actual, right));
  const buffersIn = (anchors: Anchor[]): number =>
    anchors.filter(({ left }) => expected.entries[left]!.isBuffer).length;
  const around = (anchors: Anchor[], pairing?: Pairing): Step[] =>
    stepsAround(anchors, expected.entries, actual.entries, pairing);

  const [sameTime, sameContent] = [anchorsBy(byTime(0)), anchorsBy(byContent)];
  const timed = buffersIn(sameTime);
  const fewest = Math.min(
    ...[expected, actual].map(({ entries }) => entries.filter(({ isBuffer }) => isBuffer).length),
  );
  const mostTimesHold = timed * 2 > fewest;
  const candidates = timed > 0 ? [around(sameTime)] : [];
  // Each log may have buffers that the other lacks, so also try leaving those unpaired.
  if (mostTimesHold && timed < fewest) candidates.push(around(sameTime, 'overlapping'));
  // If pairing by time and pairing by content give the same pairs, no other alignment needs trying.
  if (mostTimesHold && sameAnchors(sameTime, sameContent)) return { candidates, isAnchored: true };

  const shifted = [...new Set([lastShift, leadingShift(expected, actual)])]
    .filter((shift) => shift !== 0 && shift !== Infinity)
    .map((shift) => anchorsBy(byTime(shift), byTime(0)));
  for (const anchors of [sameContent, ...shifted])
    if (buffersIn(anchors) > 0) candidates.push(around(anchors));
  candidates.push(around(anchorsBy(byPosition)));
  return { candidates, isAnchored: timed + buffersIn(sameContent) > 0 };
}

/** Gives at least one step. */
export function alignWindow(
  expected: Window,
  actual: Window,
  situation: Situation,
): { steps: Step[]; isAnchored: boolean } {
  const { candidates, isAnchored } = candidatesFor(expected, actual, situation.lastShift);
  const lengths =
    candidates.length > 1
      ? candidates.map((steps) => storyLength(leadingSteps(steps, expected, actual, 1), situation))
      : [0];
  const best = candidates[lengths.indexOf(Math.min(...lengths))]!;
  return { steps: leadingSteps(best, expected, actual, 0.75), isAnchored };
}
