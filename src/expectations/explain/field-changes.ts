// How two events of one type differ, field by field.
import { splitStructure } from '../../flow/serialized-structure.js';
import { parseLogLine } from './log-record.js';
import { clipped, clippedPair, shortTime } from './wording.js';

export interface FieldChange {
  readonly name: string;
  /** With its cast. Undefined where that side lacks the field. */
  readonly from: string | undefined;
  readonly to: string | undefined;
}

type Fields = ReadonlyMap<string, string>;

/** Stands for the name of a structure, such as `video/x-raw`, among its fields. */
export const structureName = '';

const withoutCast = (value: string): string => value.replace(/^\(\w+\)/, '');

/** GStreamer escapes with backslashes, and writes the bytes of all but ASCII in octal. */
function unquoted(value: string): string {
  if (!value.startsWith('"') || !value.endsWith('"')) return value;
  const bytes = Buffer.from(value.slice(1, -1))
    .toString('latin1')
    .replace(/\\(?:([0-3][0-7]{2})|(.))/gs, (_, octal?: string, plain?: string) =>
      octal ? String.fromCharCode(parseInt(octal, 8)) : (plain ?? ''),
    );
  return Buffer.from(bytes, 'latin1').toString();
}

/** The fields of an event line. Undefined where it cannot be read. */
export function eventFields(line: string): Fields | undefined {
  const record = parseLogLine(line);
  if (record.kind !== 'event') return undefined;
  const fields = Object.entries(record.fields);
  return new Map(record.name === undefined ? fields : [[structureName, record.name], ...fields]);
}

/** Puts the single tags in the place of the escaped list that holds them. */
export function withTagsUnpacked(fields: Fields): Fields {
  return new Map(
    [...fields].flatMap(([name, value]) =>
      value.startsWith('(taglist)') ? splitStructure(unquoted(withoutCast(value))).fields : [[name, value]],
    ),
  );
}

export function changedFields(before: Fields, after: Fields): FieldChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((name) => ({ name, from: before.get(name), to: after.get(name) }))
    .filter(({ from, to }) => from !== to);
}

function shown(value: string): string {
  const plain = withoutCast(value);
  return plain.startsWith('"') ? `"${unquoted(plain)}"` : shortTime(plain);
}

const maxFields = 6;

function describe({ name, from, to }: FieldChange, isTag: boolean): string {
  const label = clipped(name, 60) || 'name';
  if (from === undefined) return `${label} added`;
  if (to === undefined) return `${label} removed`;
  // Values that read the same differ in their type.
  const values = shown(from) === shown(to) ? ([from, to] as const) : ([shown(from), shown(to)] as const);
  const [before, after] = clippedPair(...values, 48);
  if (name === structureName) return `${before} -> ${after}`;
  return isTag ? `${label} changed from ${before} to ${after}` : `${label} ${before} -> ${after}`;
}

/** Such as `width 64 -> 96, colorimetry added`. */
export function describeFieldChanges(changes: readonly FieldChange[], isTag: boolean = false): string {
  const rank = ({ from, to }: FieldChange): number => (from === undefined || to === undefined ? 1 : 0);
  const parts = changes
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, maxFields)
    .map((change) => describe(change, isTag));
  if (changes.length > maxFields) parts.push(`and ${changes.length - maxFields} more`);
  return parts.join(', ');
}
