// Aligns the next stretch of two logs. Any field of a buffer may be the one that changed, so each way of
// recognising a buffer is tried.
import { findAnchors, type Keyed } from './anchors.js';
import type { Key } from './common-subsequence.js';
import type { Window } from './entry-queue.js';
import type { Entry, Step } from './entry.js';
import { stepsAround } from './steps.js';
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

function identities(shifts: readonly number[]): [expected: Identity, actual: Identity][] {
  const ways: [Identity, Identity][] = [
    [byTime(0), byTime(0)],
    [byContent, byContent],
  ];
  for (const shift of new Set(shifts))
    if (shift !== 0 && shift !== Infinity) ways.push([byTime(shift), byTime(0)]);
  return ways;
}

/** The steps up to a share of each open window. Those near its end are guesses: their partners lie beyond. */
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

/** At least one step. `isAnchored` tells whether the windows have buffers in common, as they stand. */
export function alignWindow(
  expected: Window,
  actual: Window,
  situation: Situation,
): { steps: Step[]; isAnchored: boolean } {
  const anchorsBy = ([left, right]: [Identity, Identity]): ReturnType<typeof findAnchors> =>
    findAnchors(keyed(expected, left), keyed(actual, right));
  const found = identities([situation.lastShift, leadingShift(expected, actual)]).map(anchorsBy);
  const hasBuffers = found.map((anchors) => anchors.some(({ left }) => expected.entries[left]!.isBuffer));
  const candidates = [
    ...found.filter((_, index) => hasBuffers[index]),
    anchorsBy([byPosition, byPosition]),
  ].map((anchors) => stepsAround(anchors, expected.entries, actual.entries));
  const lengths =
    candidates.length > 1
      ? candidates.map((steps) => storyLength(leadingSteps(steps, expected, actual, 1), situation))
      : [0];
  const best = candidates[lengths.indexOf(Math.min(...lengths))]!;
  return { steps: leadingSteps(best, expected, actual, 0.75), isAnchored: hasBuffers[0]! || hasBuffers[1]! };
}
