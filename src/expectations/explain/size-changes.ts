import type { Finding } from '../explanation.js';
import type { Entry } from './entry.js';
import { counted, firstPlace } from './wording.js';

export class SizeChanges {
  private count = 0;
  private first: readonly [expected: Entry, actual: Entry] | undefined;

  add(expected: Entry, actual: Entry): void {
    if (expected.fields.size !== actual.fields.size && this.count++ === 0) this.first = [expected, actual];
  }

  finding(): Finding | undefined {
    if (!this.first) return undefined;
    const { line } = this.first[0];
    const [from, to] = this.first.map(({ fields }) => fields.size);
    const buffers = counted(this.count, 'buffer');
    const message =
      from && to
        ? `size differs in ${buffers}, ${firstPlace(this.count, this.first[0], line)}: ${from} -> ${to} bytes`
        : `size ${to ? 'added to' : 'gone from'} ${buffers}; check record-size`;
    return { kind: 'size', message, line };
  }
}
