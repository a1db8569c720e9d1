// Sorts the steps of an alignment into tallies, each of which words its own findings.
import type { MissedBuffers } from '../../flow/flow-recorder.js';
import type { Finding } from '../explanation.js';
import { findingsByCause } from './causes.js';
import { ContentChanges } from './content-changes.js';
import type { Entry, Step } from './entry.js';
import { EventChanges } from './event-changes.js';
import { LabelChanges } from './label-changes.js';
import { hasContentId } from './line-fields.js';
import { missedBuffersFinding } from './missed-buffers.js';
import { Recut } from './recut.js';
import { Reversal } from './reversal.js';
import { SequenceChanges } from './sequence-changes.js';
import { SizeChanges } from './size-changes.js';
import { TimingChanges } from './timing-changes.js';

const withoutDiscont = (flags: string): string =>
  flags
    .split(' ')
    .filter((flag) => flag !== 'discont')
    .join(' ');

function isCopy({ fields: copy }: Entry, original: Entry | undefined): boolean {
  if (!original || (copy.content === '' && copy.pts === '' && copy.dts === '')) return false;
  const { content, pts, dts } = original.fields;
  return copy.content === content && copy.pts === pts && copy.dts === dts;
}

export class FindingsCollector {
  /** The line of the expectation that is to come. */
  nextLine = 1;
  private readonly sequence = new SequenceChanges();
  private readonly timing = new TimingChanges();
  private readonly content = new ContentChanges();
  private readonly sizes = new SizeChanges();
  private readonly flags = new LabelChanges('flag');
  private readonly metas = new LabelChanges('meta');
  private readonly events = new EventChanges();
  private readonly recut = new Recut();
  private readonly reversal = new Reversal();
  private lastExpectedBuffer: Entry | undefined;
  private pairedBuffers = 0;
  private lastActualBuffer: Entry | undefined;
  private checkpoint: Entry | undefined;
  /** The blank line after a checkpoint is not read where it ends a log. So it is only extra if the expectation goes on. */
  private blankAfterCheckpoint: Entry | undefined;
  private capsChanged = false;
  private lineAfterCaps: number | undefined;
  private cutAt: number | undefined;

  constructor(private readonly missed?: MissedBuffers) {}

  add(step: Step): void {
    const { expected, actual } = step;
    const line = expected?.line ?? this.nextLine;
    if (expected && this.blankAfterCheckpoint) {
      this.events.add('extra', this.blankAfterCheckpoint, undefined, line);
      this.blankAfterCheckpoint = undefined;
    }
    if ((expected ?? actual).isBuffer) this.addBuffer(step, line);
    else this.addOther(step, line);
    if (expected) this.nextLine = line + 1;
    this.cutAt = actual ? undefined : (this.cutAt ?? line);
  }

  findings(): Finding[] {
    const buffers = [
      ...this.sequence.findings(),
      this.timing.finding(),
      this.content.finding(),
      this.sizes.finding(),
      ...this.flags.findings(this.pairedBuffers),
      ...this.metas.findings(this.pairedBuffers),
    ];
    const told = this.withWholeChanges(buffers.filter((finding) => finding !== undefined));
    // When a stream is cut into other buffers, its events move too. That is not worth a finding of its own.
    const isRecut = told.some(({ kind }) => kind === 'recut');
    return findingsByCause({
      buffers: told,
      events: this.events.findings().filter(({ kind }) => !isRecut || kind !== 'event-moved'),
      missingBuffers: this.sequence.count('missing'),
      shift: this.timing.shift,
      lineAfterCaps: this.lineAfterCaps,
      cutAt: this.cutAt,
    });
  }

  /** A change to the stream as a whole takes the place of the findings that only show its parts. */
  private withWholeChanges(findings: Finding[]): Finding[] {
    const { missed, recut, reversal, sequence } = this;
    const inPlaceOf = (whole: Finding, kinds: readonly string[]): Finding[] => [
      whole,
      ...findings.filter(({ kind }) => !kinds.includes(kind)),
    ];
    const gained = findings.find(({ kind }) => kind === 'extra' || kind === 'duplicated');
    if (missed && gained && recut.actual.all - recut.expected.all === missed.count)
      return inPlaceOf(missedBuffersFinding(missed, gained.line), ['extra', 'duplicated']);
    const misplaced = ['swapped', 'moved'];
    const mispaired = [...misplaced, 'missing', 'extra', 'duplicated', 'timing', 'content', 'size', 'frozen'];
    // In a long reversed stretch, the alignment cannot find each buffer's partner. It pairs unrelated buffers, and
    // their differences must not be reported.
    const foundPartners = (sequence.count('swapped') + sequence.count('moved')) * 2 >= reversal.count;
    const reversed = reversal.finding(!foundPartners);
    if (reversed) return inPlaceOf(reversed, foundPartners ? misplaced : mispaired);
    // Other caps, such as a new frame rate, are the better explanation.
    const cut = this.capsChanged ? undefined : recut.finding();
    return cut ? inPlaceOf(cut, mispaired) : findings;
  }

  private addOther({ kind, expected, actual }: Step, line: number): void {
    if (expected?.type === 'checkpoint') this.checkpoint = expected;
    if (kind === 'same') return;
    if (kind === 'extra' && actual.type === 'blank' && this.checkpoint?.line === line - 1) {
      this.blankAfterCheckpoint = actual;
      return;
    }
    if (expected && actual) this.events.add('changed', expected, actual, line);
    else this.events.add(expected ? 'missing' : 'extra', expected ?? actual, undefined, line);
    this.capsChanged ||= kind === 'changed' && expected.type === 'event caps';
  }

  private addBuffer(step: Step, line: number): void {
    const { sequence, checkpoint } = this;
    this.recut.add(step, line);
    this.reversal.add(step, line);
    if (step.kind === 'missing') sequence.add('missing', step.expected, line, checkpoint);
    else if (step.kind === 'extra') {
      sequence.add(
        isCopy(step.actual, this.lastActualBuffer) ? 'duplicated' : 'extra',
        step.actual,
        line,
        checkpoint,
      );
    } else {
      this.pairedBuffers++;
      if (this.capsChanged) this.lineAfterCaps ??= line;
      if ('partner' in step) {
        sequence.add(step.kind, step.expected, line, checkpoint);
        this.compare(step.expected, step.partner);
      } else {
        if (step.kind === 'changed') this.compare(step.expected, step.actual);
        sequence.bufferInPlace();
      }
    }
    this.lastExpectedBuffer = step.expected ?? this.lastExpectedBuffer;
    this.lastActualBuffer = step.actual ?? this.lastActualBuffer;
  }

  private compare(expected: Entry, actual: Entry): void {
    const { fields: from } = expected;
    const { fields: to } = actual;
    this.timing.add(expected, actual);
    this.sizes.add(expected, actual);
    if (from.content !== to.content) {
      const isRepeat =
        to.content === this.lastActualBuffer?.fields.content &&
        from.content !== this.lastExpectedBuffer?.fields.content;
      if (isRepeat || !this.isRenumbered(expected, actual)) this.content.add(expected, actual, isRepeat);
    }
    this.metas.add(from.meta, to.meta, expected);
    if (from.flags === to.flags) return;
    if (from.flags.includes('discont') !== to.flags.includes('discont') && this.sequence.claimDiscont()) {
      this.flags.add(withoutDiscont(from.flags), withoutDiscont(to.flags), expected);
    } else this.flags.add(from.flags, to.flags, expected);
  }

  /** Ids count contents as they appear, so each lost, gained or frozen buffer can move the later ids by one. */
  private isRenumbered({ fields: from }: Entry, { fields: to }: Entry): boolean {
    const slack = this.sequence.total + this.content.repeats;
    if (slack === 0 || !hasContentId(from) || !hasContentId(to)) return false;
    const id = (content: string): number => Number(content.slice('content-id='.length));
    return Math.abs(id(from.content) - id(to.content)) <= slack;
  }
}
