// Buffers that are missing, extra, duplicated or out of order.
import type { Finding } from '../explanation.js';
import type { Entry } from './entry.js';
import { checkpointName, counted, firstPlace } from './wording.js';

export type SequenceKind = 'missing' | 'extra' | 'duplicated' | 'swapped' | 'moved';

interface Tally {
  count: number;
  readonly first: Entry;
  readonly line: number;
  readonly checkpoint: Entry | undefined;
  oneSection: boolean;
  atEnd: boolean;
  /** How many buffers gained or lost a discont flag because of it. */
  disconts: number;
}

function subject(kind: SequenceKind, count: number): string {
  if (kind === 'extra') return counted(count, 'extra buffer');
  return `${counted(count, 'buffer')} ${kind === 'moved' ? 'out of order' : kind}`;
}

function describe(kind: SequenceKind, { count, first, line, checkpoint, oneSection, atEnd }: Tally): string {
  const section = checkpoint ? ` after ${checkpointName(checkpoint)}` : '';
  const end = atEnd && (kind === 'missing' || kind === 'extra') ? ' at the end' : '';
  const place = firstPlace(count, first, line);
  return oneSection
    ? `${subject(kind, count)}${section || end}, ${place}`
    : `${subject(kind, count)}${end}, ${place}${section}`;
}

export class SequenceChanges {
  private readonly tallies = new Map<SequenceKind, Tally>();
  /** What happened since the last buffer that was in its place. */
  private recent: Tally | undefined;
  /** How many buffers have been out of place so far. */
  total = 0;

  add(kind: SequenceKind, buffer: Entry, line: number, checkpoint: Entry | undefined): void {
    let tally = this.tallies.get(kind);
    if (!tally) {
      tally = { count: 0, first: buffer, line, checkpoint, oneSection: true, atEnd: true, disconts: 0 };
      this.tallies.set(kind, tally);
    }
    tally.count++;
    tally.oneSection &&= checkpoint === tally.checkpoint;
    this.recent = tally;
    this.total++;
  }

  /** Takes a changed discont flag as an effect of what just happened. False if nothing did. */
  claimDiscont(): boolean {
    if (this.recent) this.recent.disconts++;
    return this.recent !== undefined;
  }

  bufferInPlace(): void {
    if (!this.recent) return;
    for (const tally of this.tallies.values()) tally.atEnd = false;
    this.recent = undefined;
  }

  count(kind: SequenceKind): number {
    return this.tallies.get(kind)?.count ?? 0;
  }

  findings(): Finding[] {
    return [...this.tallies].map(([kind, tally]) => {
      const flags =
        tally.disconts > 0 ? `; the discont flag follows on ${counted(tally.disconts, 'buffer')}` : '';
      return { kind, message: describe(kind, tally) + flags, line: tally.line };
    });
  }
}
