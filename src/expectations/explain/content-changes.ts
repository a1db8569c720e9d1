import type { Finding } from '../explanation.js';
import type { Entry } from './entry.js';
import { counted, firstPlace } from './wording.js';

const digestNames: Record<number, string> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };

/** The `buffers-checksum` that wrote a content field, as far as the field shows it. */
function notation(content: string): string {
  if (content.startsWith('checksum='))
    return digestNames[content.length - 'checksum='.length] ?? 'a checksum';
  if (content.startsWith('content-id=')) return 'as-id';
  return content === '' ? 'none' : 'raw';
}

export class ContentChanges {
  private count = 0;
  private first: readonly [expected: Entry, actual: Entry] | undefined;
  private timingChanged = false;
  private firstRepeat: Entry | undefined;
  /** How many buffers repeat the content before them, where it used to change. */
  repeats = 0;

  add(expected: Entry, actual: Entry, isRepeat: boolean): void {
    if (isRepeat && this.repeats++ === 0) this.firstRepeat = expected;
    const [from, to] = [expected.fields, actual.fields];
    if (this.count++ === 0) this.first = [expected, actual];
    this.timingChanged ||= from.pts !== to.pts || from.dts !== to.dts || from.dur !== to.dur;
  }

  finding(): Finding | undefined {
    if (!this.first) return undefined;
    const [expected, actual] = this.first;
    const { line } = expected;
    const buffers = counted(this.count, 'buffer');
    const [from, to] = [notation(expected.fields.content), notation(actual.fields.content)];
    if (from !== to && from !== 'a checksum' && to !== 'a checksum') {
      const message = `content is logged in another way in ${buffers}: ${from} -> ${to}; check buffers-checksum`;
      return { kind: 'content-notation', message, line };
    }
    const timing = this.timingChanged || Number.isNaN(expected.time) ? '' : '; timing unchanged';
    const message = `content differs in ${buffers}, ${firstPlace(this.count, expected, line)}${timing}`;
    const { repeats, firstRepeat } = this;
    if (!firstRepeat) return { kind: 'content', message, line };
    const frozen = `froze: the same content is repeated in ${counted(repeats, 'buffer')} where it used to change, ${firstPlace(repeats, firstRepeat, firstRepeat.line)}`;
    if (repeats === this.count) return { kind: 'frozen', message: `the stream ${frozen}`, line };
    return { kind: 'content', message: `${message}; it ${frozen}`, line };
  }
}
