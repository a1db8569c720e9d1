// Merges the findings that have one cause. For example, when a gap event stands in the place of a missing buffer, the
// report has one finding about both, not two.
import type { Finding } from '../explanation.js';
import type { EventFinding } from './event-changes.js';
import type { FieldChange } from './field-changes.js';
import { timeBetween } from './line-fields.js';
import { counted } from './wording.js';

export interface Observations {
  readonly buffers: readonly Finding[];
  readonly events: readonly EventFinding[];
  readonly missingBuffers: number;
  /** The amount by which every changed pts moved. */
  readonly shift: number | undefined;
  /** The line of the first buffer after the first changed caps. */
  readonly lineAfterCaps: number | undefined;
  /** The first line of the expectation that the actual log did not reach. */
  readonly cutAt: number | undefined;
}

type Link = readonly [cause: Finding | undefined, effect: Finding, wording?: string];

function effectsOfCaps({ buffers, events, lineAfterCaps }: Observations): Link[] {
  const caps = events.find(({ kind }) => kind === 'caps');
  if (!caps) return [];
  const hasNewRate = caps.fields.some(({ name }) => name === 'framerate' || name === 'rate');
  const follows = ({ kind, line }: Finding): boolean =>
    ['content', 'meta'].includes(kind) && line === lineAfterCaps
      ? true
      : hasNewRate && line > caps.line && ['content', 'timing', 'missing', 'extra'].includes(kind);
  return buffers.filter(follows).map((effect) => [caps, effect]);
}

function effectsOfLoss({ buffers, events, missingBuffers }: Observations): Link[] {
  const missing = buffers.find(({ kind }) => kind === 'missing');
  return events
    .filter(
      ({ type, kind, count }) => type === 'event gap' && kind === 'event-extra' && count <= missingBuffers,
    )
    .map((gaps) => [missing, gaps, `${counted(gaps.count, 'gap event')} instead`]);
}

function effectsOfShift({ buffers, events, shift }: Observations): Link[] {
  const isTime = (value: string | undefined): value is string => /^\d+:\d\d:\d\d\.\d{9}$/.test(value ?? '');
  const movedAlike = ({ from, to }: FieldChange): boolean =>
    isTime(from) && isTime(to) && timeBetween(from, to) === shift;
  const timing = buffers.find(({ kind }) => kind === 'timing');
  return events
    .filter(({ kind, fields }) => kind === 'segment' && fields.length > 0 && fields.every(movedAlike))
    .map((segment) => [timing, segment, 'the segment moved with them']);
}

function effectsOfCut({ buffers, events, cutAt }: Observations): Link[] {
  if (cutAt === undefined) return [];
  const lost = [...buffers, ...events].filter(({ kind, line }) => kind.endsWith('missing') && line >= cutAt);
  const cut = { kind: 'cut-short', message: `the log ends early, before line ${cutAt}`, line: cutAt };
  return lost.length > 1 ? lost.map((effect) => [cut, effect]) : [];
}

/** In the order of the log. */
export function findingsByCause(observations: Observations): Finding[] {
  const messages = new Map<Finding, string>(
    [...observations.events, ...observations.buffers].map((finding) => [finding, finding.message]),
  );
  const told = new Set<Finding>();
  for (const linksOf of [effectsOfLoss, effectsOfShift, effectsOfCut, effectsOfCaps]) {
    for (const [cause, effect, wording] of linksOf(observations)) {
      if (!cause || told.has(effect) || told.has(cause)) continue;
      messages.set(cause, `${messages.get(cause) ?? cause.message}; ${wording ?? messages.get(effect)}`);
      messages.delete(effect);
      told.add(effect);
    }
  }
  return [...messages]
    .map(([{ kind, line }, message]) => ({ kind, message, line }))
    .sort((a, b) => a.line - b.line);
}
