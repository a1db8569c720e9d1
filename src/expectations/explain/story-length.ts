// Two logs can be aligned in many ways: a lost buffer also reads as "all later ones moved by one frame,
// and the last is gone". This gives each alignment a cost, by how much it would have to report. The cheapest wins.
import type { Entry, Step } from './entry.js';
import { hasContentId, nanosecondsOf } from './line-fields.js';

const costs = {
  run: 1,
  lineOfRun: 0.25,
  /**
   * Between 1 and 2: one lost buffer is a simpler reading than a shift of all times, but a shift is simpler than one
   * buffer lost at the start and another gained at the end.
   */
  newShift: 1.5,
  content: 0.5,
  /** Ids count contents as they appear, so one lost buffer renumbers all later ones. */
  renumbering: 0.25,
};

/** NaN-safe: 0 for two buffers without a time, and Infinity where only one has it. */
export function shiftBetween({ time: from }: Entry, { time: to }: Entry): number {
  if (Number.isNaN(from) || Number.isNaN(to)) return Object.is(from, to) ? 0 : Infinity;
  return to - from;
}

/**
 * Whether the duration changed by more than rounding, as with a new frame rate. Each buffer then moves by a different
 * amount, which counts as one change.
 */
function isRetimed({ fields: { dur: from } }: Entry, { fields: { dur: to } }: Entry): boolean {
  return from !== to && from !== '' && to !== '' && Math.abs(nanosecondsOf(to) - nanosecondsOf(from)) > 1;
}

/** What is known of two logs at the place where an alignment starts. */
export interface Situation {
  /** How many more buffers the expectation has left than the actual log. */
  readonly surplus: number;
  /** The amount by which the last two paired buffers both moved, or 0. */
  readonly lastShift: number;
}

export function storyLength(steps: readonly Step[], { surplus, lastShift }: Situation): number {
  let length = 0;
  let lastKind: Step['kind'] = 'same';
  let contentDiffered = false;
  for (const step of steps) {
    const { kind, expected, actual } = step;
    if (!(expected ?? actual).isBuffer) {
      if (kind !== 'same' && (expected ?? actual).type !== 'blank') length += costs.run;
      continue;
    }
    if (kind !== 'same' && kind !== 'changed')
      length += costs.lineOfRun + (kind === lastKind ? 0 : costs.run);
    lastKind = kind;
    if (!expected || !actual) {
      surplus += expected ? -1 : 1;
      continue;
    }
    const partner = 'partner' in step ? step.partner : actual;
    const shift = kind === 'same' ? 0 : shiftBetween(expected, partner);
    if (shift !== 0 && shift !== lastShift && !isRetimed(expected, partner)) length += costs.newShift;
    lastShift = shift;
    const contentDiffers: boolean = kind !== 'same' && expected.fields.content !== partner.fields.content;
    if (contentDiffers && hasContentId(expected.fields)) length += contentDiffered ? 0 : costs.renumbering;
    else if (contentDiffers) length += costs.content + (contentDiffered ? 0 : costs.run);
    contentDiffered = contentDiffers;
  }
  return length + (surplus === 0 ? 0 : costs.run + costs.lineOfRun * Math.abs(surplus));
}
