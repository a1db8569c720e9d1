// Sorts the steps of an alignment into tallies, each of which words its own findings.
import type { Finding } from '../explanation.js';
import { findingsByCause } from './causes.js';
import { ContentChanges } from './content-changes.js';
import type { Entry, Step } from './entry.js';
import { EventChanges } from './event-changes.js';
import { LabelChanges } from './label-changes.js';
import { hasContentId } from './line-fields.js';
import { SequenceChanges } from './sequence-changes.js';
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
  private readonly flags = new LabelChanges('flag');
  private readonly metas = new LabelChanges('meta');
  private readonly events = new EventChanges();
  private pairedBuffers = 0;
  private lastActualBuffer: Entry | undefined;
  private checkpoint: Entry | undefined;
  private capsChanged = false;
  private lineAfterCaps: number | undefined;
  private cutAt: number | undefined;

  add(step: Step): void {
    const { expected, actual } = step;
    const line = expected?.line ?? this.nextLine;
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
      ...this.flags.findings(this.pairedBuffers),
      ...this.metas.findings(this.pairedBuffers),
    ];
    return findingsByCause({
      buffers: buffers.filter((finding) => finding !== undefined),
      events: this.events.findings(),
      missingBuffers: this.sequence.count('missing'),
      shift: this.timing.shift,
      lineAfterCaps: this.lineAfterCaps,
      cutAt: this.cutAt,
    });
  }

  private addOther({ kind, expected, actual }: Step, line: number): void {
    if (expected?.type === 'checkpoint') this.checkpoint = expected;
    if (kind === 'same') return;
    if (expected && actual) this.events.add('changed', expected, actual, line);
    else this.events.add(expected ? 'missing' : 'extra', expected ?? actual, undefined, line);
    this.capsChanged ||= kind === 'changed' && expected.type === 'event caps';
  }

  private addBuffer(step: Step, line: number): void {
    const { sequence, checkpoint } = this;
    if (step.kind === 'missing') return sequence.add('missing', step.expected, line, checkpoint);
    if (step.kind === 'extra') {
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
    this.lastActualBuffer = step.actual;
  }

  private compare(expected: Entry, actual: Entry): void {
    const { fields: from } = expected;
    const { fields: to } = actual;
    this.timing.add(expected, actual);
    if (from.content !== to.content && !this.isRenumbered(expected, actual))
      this.content.add(expected, actual);
    this.metas.add(from.meta, to.meta, expected);
    if (from.flags === to.flags) return;
    if (from.flags.includes('discont') !== to.flags.includes('discont') && this.sequence.claimDiscont()) {
      this.flags.add(withoutDiscont(from.flags), withoutDiscont(to.flags), expected);
    } else this.flags.add(from.flags, to.flags, expected);
  }

  /** Ids count contents as they appear, so each lost or gained buffer can move the later ids by one. */
  private isRenumbered({ fields: from }: Entry, { fields: to }: Entry): boolean {
    if (this.sequence.total === 0 || !hasContentId(from) || !hasContentId(to)) return false;
    const id = (content: string): number => Number(content.slice('content-id='.length));
    return Math.abs(id(from.content) - id(to.content)) <= this.sequence.total;
  }
}
