import type { Finding } from '../explanation.js';
import type { Entry } from './entry.js';
import { timeBetween } from './line-fields.js';
import { counted, listed, signedDuration } from './wording.js';

class FieldTally {
  count = 0;
  line = 0;
  least = Infinity;
  most = -Infinity;

  add(line: number, shift: number): void {
    if (this.count++ === 0) this.line = line;
    if (shift < this.least) this.least = shift;
    if (shift > this.most) this.most = shift;
  }
}

class TimeField {
  readonly shifted = new FieldTally();
  readonly added = new FieldTally();
  readonly gone = new FieldTally();

  constructor(readonly name: string) {}

  add(from: string, to: string, line: number): void {
    if (from === to) return;
    if (from === '') this.added.add(line, 0);
    else if (to === '') this.gone.add(line, 0);
    else this.shifted.add(line, timeBetween(from, to));
  }

  /** Each completes the name of the field. */
  phrases(): { text: string; line: number }[] {
    const { least, most } = this.shifted;
    const amount =
      least === most
        ? signedDuration(least)
        : `changed by ${signedDuration(least)} to ${signedDuration(most)}`;
    const all = [
      [this.shifted, `${amount} on`],
      [this.added, 'added to'],
      [this.gone, 'gone from'],
    ] as const;
    return all
      .filter(([{ count }]) => count > 0)
      .map(([{ count, line }, verb]) => ({ text: `${verb} ${counted(count, 'buffer')}`, line }));
  }
}

/** Counts the changes of pts, dts and duration. They seldom change apart, so they make one finding. */
export class TimingChanges {
  private readonly pts = new TimeField('pts');
  private readonly dts = new TimeField('dts');
  private readonly dur = new TimeField('dur');

  add({ fields: from, line }: Entry, { fields: to }: Entry): void {
    this.pts.add(from.pts, to.pts, line);
    this.dts.add(from.dts, to.dts, line);
    this.dur.add(from.dur, to.dur, line);
  }

  /** The one amount by which every changed pts moved, if there is one. */
  get shift(): number | undefined {
    const { least, most } = this.pts.shifted;
    return least === most ? least : undefined;
  }

  finding(): Finding | undefined {
    const namesByPhrase = new Map<string, string[]>();
    let first = Infinity;
    for (const field of [this.pts, this.dts, this.dur]) {
      for (const { text, line } of field.phrases()) {
        namesByPhrase.set(text, [...(namesByPhrase.get(text) ?? []), field.name]);
        first = Math.min(first, line);
      }
    }
    if (namesByPhrase.size === 0) return undefined;
    const parts = [...namesByPhrase].map(([text, names]) => `${listed(names)} ${text}`);
    return { kind: 'timing', message: `${parts.join(', ')}, from line ${first}`, line: first };
  }
}
