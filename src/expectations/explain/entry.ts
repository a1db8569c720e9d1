import { nanosecondsOf, splitBufferLine, splitEventLine, type BufferFields } from './line-fields.js';

export const isBufferLine = (text: string): boolean => text.startsWith('buffer: ');

function typeOf(text: string): string {
  if (isBufferLine(text)) return 'buffer';
  if (text === '') return 'blank';
  if (text === 'CHECKPOINT' || text.startsWith('CHECKPOINT: ')) return 'checkpoint';
  const event = splitEventLine(text);
  return event ? `event ${event.type}` : 'text';
}

/** One line of a log. Most lines match, so it is only taken apart when something asks. */
export class Entry {
  /** `buffer`, `checkpoint`, `blank`, `text`, or such as `event caps`. */
  readonly type: string;
  readonly isBuffer: boolean;
  private parsed: BufferFields | undefined;
  private parsedTime: number | undefined;

  constructor(
    /** A byte string, as `logLines` gives it. */
    readonly text: string,
    readonly line: number,
  ) {
    this.type = typeOf(text);
    this.isBuffer = this.type === 'buffer';
  }

  /** Of a buffer. */
  get fields(): BufferFields {
    return (this.parsed ??= splitBufferLine(this.text));
  }

  /** A buffer's pts, or else its dts, in nanoseconds. NaN when it has neither. */
  get time(): number {
    if (this.parsedTime !== undefined) return this.parsedTime;
    const time = this.fields.pts || this.fields.dts;
    return (this.parsedTime = time ? nanosecondsOf(time) : NaN);
  }
}

/** What became of a line. In order, the steps hold every line of both logs once. */
export type Step =
  | { readonly kind: 'same' | 'changed'; readonly expected: Entry; readonly actual: Entry }
  | { readonly kind: 'missing'; readonly expected: Entry; readonly actual?: undefined }
  | { readonly kind: 'extra'; readonly expected?: undefined; readonly actual: Entry }
  /** Another buffer, `actual`, took the place of `expected`, which is found as `partner`. */
  | {
      readonly kind: 'swapped' | 'moved';
      readonly expected: Entry;
      readonly actual: Entry;
      readonly partner: Entry;
    };
