// What differs among several logs of one pad, in the terms that filters use.
import { readClosingLine } from '../../flow/closing-lines.js';
import type { Comparison } from '../comparison.js';
import { alignLogs } from '../explain/align.js';
import type { Entry, Step } from '../explain/entry.js';
import { changedFields, eventFields, structureName, withTagsUnpacked } from '../explain/field-changes.js';
import { firstDifference } from '../compare.js';
import { readable, type LogSource } from '../log-lines.js';

/** What no filter can hide. */
export type Obstacle = 'buffer-count' | 'buffer-order' | 'checkpoints' | 'whole-content' | 'other-lines';

export interface Variation {
  /** Among `content`, `size`, `dts`, `pts`, `dur` and `meta`. */
  readonly bufferFields: Set<string>;
  readonly flags: Set<string>;
  /** By event type. */
  readonly eventFields: Map<string, Set<string>>;
  /** The tags behind a varying `taglist` field. */
  readonly tags: Set<string>;
  /** Types whose number or place varies, or a part that no field filter reaches. */
  readonly eventTypes: Set<string>;
  readonly obstacles: Set<Obstacle>;
}

export function noVariation(): Variation {
  return {
    bufferFields: new Set(),
    flags: new Set(),
    eventFields: new Map(),
    tags: new Set(),
    eventTypes: new Set(),
    obstacles: new Set(),
  };
}

function noteBuffer(
  { bufferFields, flags }: Variation,
  { fields: from }: Entry,
  { fields: to }: Entry,
): void {
  for (const name of ['content', 'size', 'dts', 'pts', 'dur', 'meta'] as const) {
    if (from[name] !== to[name]) bufferFields.add(name);
  }
  if (from.flags === to.flags) return;
  const [before, after] = [from.flags.split(' '), to.flags.split(' ')];
  for (const flag of [...before, ...after]) {
    if (flag !== '' && before.includes(flag) !== after.includes(flag)) flags.add(flag);
  }
}

function noteEvent(variation: Variation, type: string, from: Entry, to: Entry): void {
  const [before, after] = [eventFields(readable(from.text)), eventFields(readable(to.text))];
  const names = before && after ? changedFields(before, after).map(({ name }) => name) : [];
  const isUnfiltered = (name: string): boolean =>
    name === structureName || (type === 'segment' && name.endsWith('rate'));
  if (!before || !after || names.length === 0 || names.some(isUnfiltered)) {
    variation.eventTypes.add(type);
    return;
  }
  variation.eventFields.set(type, new Set([...(variation.eventFields.get(type) ?? []), ...names]));
  if (type !== 'tag') return;
  for (const { name } of changedFields(withTagsUnpacked(before), withTagsUnpacked(after)))
    variation.tags.add(name);
}

function note(variation: Variation, { kind, expected, actual }: Step): void {
  if (kind === 'same') return;
  const { type } = expected ?? actual;
  if (type === 'buffer') {
    if (kind === 'changed') noteBuffer(variation, expected, actual);
    else variation.obstacles.add(expected && actual ? 'buffer-order' : 'buffer-count');
  } else if (type.startsWith('event ')) {
    const name = type.slice('event '.length);
    if (kind === 'changed') noteEvent(variation, name, expected, actual);
    else variation.eventTypes.add(name);
  } else if (readClosingLine((expected ?? actual).text)) variation.obstacles.add('whole-content');
  else variation.obstacles.add(type === 'text' ? 'other-lines' : 'checkpoints');
}

/** Adds to `variation` how a later log differs from the first. Returns whether it does. */
export function addVariation(
  variation: Variation,
  first: LogSource,
  later: LogSource,
  comparison: Comparison = {},
): boolean {
  if (!firstDifference(first, later, comparison)) return false;
  alignLogs(first, later, (step) => note(variation, step), undefined, comparison);
  return true;
}
