// The start of the unified diff. The alignment picks the stretches, so that `diff` only ever sees a few lines.
import { structuredPatch } from 'diff';
import { legible } from '../log-lines.js';
import type { Step } from './entry.js';
import { clipped } from './wording.js';

const context = 2;
const maxChangedLines = 16;
const maxLineLength = 400;

/** A range as `diff -u` writes it: an empty one names the line before. */
const range = (before: number, count: number): string => `${count === 0 ? before : before + 1},${count}`;

export class DiffExcerpt {
  isCut = false;
  private text = '';
  private steps: Step[] = [];
  /** The lines of each log that come before `steps`. */
  private readonly before = { expected: 0, actual: 0 };
  private hasChange = false;
  private sameInARow = 0;
  private changedLines = 0;

  add(step: Step): void {
    if (this.isCut) return;
    if (step.kind !== 'same') {
      this.isCut = this.changedLines >= maxChangedLines;
      if (this.isCut) return;
      this.changedLines += step.expected && step.actual ? 2 : 1;
      this.hasChange = true;
      this.sameInARow = 0;
    }
    this.steps.push(step);
    if (step.kind !== 'same') return;
    if (!this.hasChange && this.steps.length > context) this.take(1);
    if (this.hasChange && ++this.sameInARow > 2 * context) {
      this.closeHunk();
      this.take(1);
    }
  }

  finish(): string {
    if (this.hasChange) this.closeHunk();
    return this.text;
  }

  private take(count: number): Step[] {
    const taken = this.steps.splice(0, count);
    for (const { expected, actual } of taken) {
      if (expected) this.before.expected++;
      if (actual) this.before.actual++;
    }
    return taken;
  }

  private closeHunk(): void {
    const before = { ...this.before };
    const steps = this.take(this.steps.length - Math.max(0, this.sameInARow - context));
    this.hasChange = false;
    // A line in an older spelling matches, and must not show as a change.
    const expected = steps.flatMap((step) => step.expected?.text ?? []);
    const actual = steps.flatMap((step) => (step.kind === 'same' ? step.expected : step.actual)?.text ?? []);
    const joined = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');
    const { hunks } = structuredPatch('', '', joined(expected), joined(actual), '', '', {
      context: steps.length,
    });
    for (const { lines } of hunks) {
      this.text += `@@ -${range(before.expected, expected.length)} +${range(before.actual, actual.length)} @@\n`;
      this.text += joined(lines.map((line) => clipped(legible(line), maxLineLength)));
    }
  }
}
