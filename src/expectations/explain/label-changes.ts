// Flags and metas: the names that a buffer line lists.
import { splitAtCommas, splitStructure } from '../../flow/serialized-structure.js';
import type { Finding } from '../explanation.js';
import { legible } from '../log-lines.js';
import type { Entry } from './entry.js';
import { changedFields, describeFieldChanges } from './field-changes.js';
import { clipped, counted, firstPlace, listed } from './wording.js';

interface Change {
  readonly name: string;
  readonly verb: 'added to' | 'gone from' | 'changed in' | 'listed differently in';
  readonly detail?: string;
}

/** Bounds the memory on a log whose names never repeat. */
const maxTallies = 64;

/** `GstAudioMeta[rate=8000]` has the name `GstAudioMeta`. */
const nameOf = (label: string): string => /^[^[(:]*/.exec(label)![0];

function detailOf(from: string, to: string): string {
  const fields = (label: string): Map<string, string> =>
    new Map(splitStructure(`, ${label.slice(nameOf(label).length + 1).replace(/[\])]$/, '')}`).fields);
  return describeFieldChanges(changedFields(fields(from), fields(to)));
}

function changesBetween(before: readonly string[], after: readonly string[]): Change[] {
  const lost = before.filter((label) => !after.includes(label));
  const gained = after.filter((label) => !before.includes(label));
  const namesake = (label: string, others: string[]): string | undefined =>
    others.find((other) => nameOf(other) === nameOf(label));
  const changes = [
    ...lost.map((label): Change => {
      const [name, other] = [nameOf(label), namesake(label, gained)];
      if (other === undefined) return { name, verb: 'gone from' };
      // A bare name is the older spelling of the same meta.
      return { name, verb: 'changed in', detail: label === name ? undefined : detailOf(label, other) };
    }),
    ...gained
      .filter((label) => namesake(label, lost) === undefined)
      .map((label): Change => ({ name: nameOf(label), verb: 'added to' })),
  ];
  if (changes.length === 0) return [{ name: after.map(nameOf).join(', '), verb: 'listed differently in' }];
  return changes.filter(({ name, verb, detail }) => {
    if (name === 'GstParentBufferMeta') return verb !== 'gone from';
    return name !== 'GstAudioMeta' || verb !== 'changed in' || detail !== undefined;
  });
}

export class LabelChanges {
  private readonly tallies = new Map<string, Change & { count: number; first: Entry }>();
  /** Neighbouring buffers mostly change alike. */
  private last: { from: string; to: string; tallies: { count: number }[] } | undefined;

  constructor(private readonly kind: 'flag' | 'meta') {}

  add(from: string, to: string, buffer: Entry): void {
    if (from === to) return;
    if (this.last?.from !== from || this.last.to !== to) {
      const changes = changesBetween(this.split(from), this.split(to));
      this.last = {
        from,
        to,
        tallies: [...new Set(changes.flatMap((change) => this.tally(change, buffer)))],
      };
    }
    for (const tally of this.last.tallies) tally.count++;
  }

  /** Names that changed alike on the same buffers share a finding. */
  findings(bufferCount: number): Finding[] {
    const groups = new Map<string, { names: string[]; line: number }>();
    for (const { name, verb, detail, count, first } of this.tallies.values()) {
      const where =
        count === bufferCount && count > 1
          ? 'all buffers'
          : `${counted(count, 'buffer')}, ${firstPlace(count, first, first.line)}`;
      const text = `${verb} ${where}${detail ? `: ${detail}` : ''}`;
      groups.set(text, { names: [...(groups.get(text)?.names ?? []), clipped(name, 60)], line: first.line });
    }
    const { kind } = this;
    return [...groups].map(([text, { names, line }]) => ({
      kind,
      message: `${kind}${names.length > 1 ? 's' : ''} ${listed(names)} ${text}`,
      line,
    }));
  }

  private split(list: string): string[] {
    if (list === '') return [];
    return this.kind === 'flag' ? legible(list).split(' ') : splitAtCommas(legible(list));
  }

  private tally(change: Change, first: Entry): { count: number }[] {
    const key = `${change.verb} ${change.name}`;
    if (!this.tallies.has(key) && this.tallies.size < maxTallies) {
      this.tallies.set(key, { ...change, count: 0, first });
    }
    const tally = this.tallies.get(key);
    return tally ? [tally] : [];
  }
}
