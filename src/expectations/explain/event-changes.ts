// Events, checkpoints and all other lines that are not buffers.
import type { Finding } from '../explanation.js';
import { legible } from '../log-lines.js';
import { closingChange } from './closing-changes.js';
import type { Entry } from './entry.js';
import {
  changedFields,
  describeFieldChanges,
  eventFields,
  withTagsUnpacked,
  type FieldChange,
} from './field-changes.js';
import { hashOf } from './line-fields.js';
import { checkpointName, clipped, clippedPair, counted } from './wording.js';

export interface EventFinding extends Finding {
  /** As `Entry.type`. */
  readonly type: string;
  readonly count: number;
  /** Of the first event that changed. */
  readonly fields: readonly FieldChange[];
}

interface Tally {
  count: number;
  readonly first: Entry;
  readonly other: Entry | undefined;
  readonly line: number;
  /** The same for the same lines in any order, and kept in flat memory. */
  fingerprint: number;
}

type Happening = 'changed' | 'missing' | 'extra';

/** Bounds the memory on a log whose event types never repeat. */
const maxTypes = 64;

const eventType = (type: string): string | undefined => /^event (.*)/.exec(type)?.[1];

function subject({ count, first }: Tally, adjective: string = ''): string {
  const { type, text } = first;
  if (count === 1 && type === 'checkpoint') return adjective + checkpointName(first);
  if (count === 1 && type === 'text') return `${adjective}line "${clipped(legible(text), 60)}"`;
  const noun =
    { checkpoint: 'checkpoint', blank: 'blank line', text: 'line' }[type] ?? `${eventType(type)} event`;
  return count === 1 ? adjective + noun : counted(count, adjective + noun);
}

function describeChange({
  count,
  first,
  other = first,
}: Tally): Pick<EventFinding, 'kind' | 'message' | 'fields'> {
  const [from, to] = [legible(first.text), legible(other.text)];
  const type = eventType(first.type);
  const more = count > 1 ? ` (the first of ${count} that differ)` : '';
  if (first.type === 'checkpoint') {
    const message = `${checkpointName(first)} is now ${checkpointName(other)}${more}`;
    return { kind: 'checkpoint', message, fields: [] };
  }
  const closing = closingChange(from, to);
  if (closing) return { ...closing, fields: [] };
  const [before, after] = [eventFields(from), eventFields(to)];
  if (type === undefined || !before || !after) {
    const message = `line ${first.line} changed: "${clippedPair(from, to, 48).join('" -> "')}"${more}`;
    return { kind: 'line', message, fields: [] };
  }
  const fields = changedFields(withTagsUnpacked(before), withTagsUnpacked(after));
  const changes = describeFieldChanges(fields, type === 'tag') || 'the same fields in another order';
  const kind = ['caps', 'tag', 'segment'].includes(type) ? type : 'event';
  return { kind, message: `${type}: ${changes}${more}`, fields };
}

function findingsOf(
  type: string,
  { changed, missing, extra }: Partial<Record<Happening, Tally>>,
): EventFinding[] {
  const noun = type === 'checkpoint' ? type : eventType(type) === undefined ? 'line' : 'event';
  const finding = (tally: Tally, happening: string, text: string): EventFinding => {
    const { count, line } = tally;
    const message = `${text}, ${count > 1 ? 'first ' : ''}at line ${line}`;
    return { kind: `${noun}-${happening}`, message, line, type, count, fields: [] };
  };
  const findings: EventFinding[] = [];
  if (changed) findings.push({ ...describeChange(changed), line: changed.line, type, count: changed.count });
  if (missing && extra && missing.count === extra.count && missing.fingerprint === extra.fingerprint) {
    const verb = missing.count === 1 ? 'comes' : 'come';
    const text = `${subject(missing)} ${verb} ${extra.line <= missing.line ? 'earlier' : 'later'} than expected`;
    return [...findings, finding(missing, 'moved', text)];
  }
  if (missing) findings.push(finding(missing, 'missing', `${subject(missing)} missing`));
  if (extra) findings.push(finding(extra, 'extra', subject(extra, 'extra ')));
  return findings;
}

export class EventChanges {
  private readonly types = new Map<string, Partial<Record<Happening, Tally>>>();

  add(happening: Happening, first: Entry, other: Entry | undefined, line: number): void {
    let tallies = this.types.get(first.type);
    if (!tallies) {
      if (this.types.size === maxTypes) return;
      this.types.set(first.type, (tallies = {}));
    }
    const tally = (tallies[happening] ??= { count: 0, first, other, line, fingerprint: 0 });
    tally.count++;
    if (!other) tally.fingerprint = (tally.fingerprint + hashOf(first.text)) | 0;
  }

  findings(): EventFinding[] {
    // Blank lines come and go with checkpoints.
    return [...this.types]
      .filter(([type]) => type !== 'blank' || !this.types.has('checkpoint'))
      .flatMap(([type, tallies]) => findingsOf(type, tallies));
  }
}
