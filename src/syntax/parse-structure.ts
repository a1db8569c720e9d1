// GstStructure text to data, with the comments and continued lines of test files.
import { InputError, type Location } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { canonicalType, fitsType, inferType } from './scalar-types.js';
import { Scanner } from './scanner.js';
import type { Collection, Field, Structure, Value } from './structure.js';

const closers = { list: '}', array: '>', range: ']' } as const;
const quoteHint = 'Put a comma between fields, and double quotes around a value with spaces or symbols.';

class Parser {
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  structures(): Structure[] {
    const { scanner } = this;
    const structures: Structure[] = [];
    for (;;) {
      do scanner.skipBlanksAndLines();
      while (scanner.accept(';'));
      if (scanner.next === '') return structures;
      structures.push(this.structure());
      if (!['', '\n', ';'].includes(scanner.next))
        scanner.unexpected('"," or the end of the line', quoteHint);
    }
  }

  wholeValue(): Value {
    const value = this.value();
    this.scanner.skipBlanksAndLines();
    if (this.scanner.next !== '') this.scanner.unexpected('the end of the value', quoteHint);
    return value;
  }

  /** Inside brackets a line end means nothing; outside, it ends the structure. */
  private skip(): void {
    if (this.depth > 0) this.scanner.skipBlanksAndLines();
    else this.scanner.skipBlanks();
  }

  private structure(): Structure {
    const { scanner } = this;
    const { location } = scanner;
    const name =
      scanner.word() ?? scanner.unexpected('a name', 'Start with a name, such as "meta" or "play".');
    const features = scanner.take(/\([\w:, ]*\)/y) ?? '';
    // As in GStreamer, a repeated field keeps its first place and its last value.
    const fields = new Map<string, Field>();
    for (this.skip(); scanner.accept(','); this.skip()) {
      if (!this.fieldFollows()) break;
      const field = this.field();
      fields.set(field.name, field);
    }
    this.skip();
    return { name: name + features, fields: [...fields.values()], location };
  }

  /** After a comma: tells a further field from a trailing comma. */
  private fieldFollows(): boolean {
    const { scanner } = this;
    this.skip();
    if (scanner.next !== '\n') return !['', ';', ']'].includes(scanner.next);
    const startsStructure = scanner.peek(() => {
      scanner.skipBlanksAndLines();
      if (scanner.next === '') return true;
      const name = scanner.word();
      scanner.skipBlanks();
      return name !== undefined && ['', '\n', ',', ';'].includes(scanner.next);
    });
    if (!startsStructure) scanner.skipBlanksAndLines();
    return !startsStructure;
  }

  private field(): Field {
    const { scanner } = this;
    const { location } = scanner;
    const name = scanner.word() ?? scanner.unexpected('a field name', 'Write fields as name=value.');
    this.skip();
    if (!scanner.accept('=')) scanner.unexpected(`"=" after "${name}"`, 'Write fields as name=value.');
    return { name, value: this.value(), location };
  }

  private value(inheritedType?: string): Value {
    const { scanner } = this;
    this.skip();
    const cast = scanner.take(/\(\s*[\w+/:.-]+\s*\)/y);
    const type = cast ? canonicalType(cast.slice(1, -1).trim()) : inheritedType;
    this.skip();
    if (scanner.next === '{') return this.bracketed('}', () => this.collection('list', type));
    if (scanner.next === '<') return this.bracketed('>', () => this.collection('array', type));
    if (scanner.next === '[') return this.bracketed(']', () => this.rangeOrNested(type));
    const { location } = scanner;
    const quoted = scanner.next === '"';
    const text = quoted ? scanner.quoted() : (scanner.word() ?? scanner.unexpected('a value', quoteHint));
    if (type !== undefined && !text.includes('$(') && !fitsType(text, type)) {
      throw new InputError(`"${text}" is not a valid ${type}. Correct the value or the cast.`, location);
    }
    const typed = type === undefined ? { type: inferType(text) } : { type, cast: true as const };
    return { kind: 'scalar', ...typed, text, ...(quoted && { location }) };
  }

  private bracketed(closer: string, content: () => Value): Value {
    const { scanner } = this;
    const { location, next: opener } = scanner;
    if (++this.depth > limits.nesting) {
      throw new InputError(
        `Brackets nest deeper than the limit of ${limits.nesting}. Flatten them.`,
        location,
      );
    }
    scanner.position++;
    this.skip();
    const value = content();
    if (!scanner.accept(closer)) {
      if (scanner.next === '')
        throw new InputError(`This "${opener}" is never closed. Add "${closer}".`, location);
      const fix = `Add a comma, quote the value, or close the "${opener}" of line ${location.line}.`;
      scanner.unexpected(`"," or "${closer}"`, fix);
    }
    this.depth--;
    return value;
  }

  private collection(kind: Collection['kind'], type: string | undefined): Collection {
    const { scanner } = this;
    const items: Value[] = [];
    while (scanner.next !== closers[kind] && scanner.next !== '') {
      items.push(this.value(type));
      this.skip();
      if (!scanner.accept(',')) break;
      this.skip();
    }
    return { kind, items };
  }

  private rangeOrNested(type: string | undefined): Value {
    const { scanner } = this;
    const { location } = scanner;
    const isRange = scanner.peek(
      () => scanner.take(/[\d+.("-]|(?:min|\$\(\w+\))\s*,[^=\]]*\]/iy) !== undefined,
    );
    if (isRange) {
      const range = this.collection('range', type);
      if (range.items.length === 2 || range.items.length === 3) return range;
      throw new InputError(
        'A range has two or three values. Write [start, end] or [start, end, step].',
        location,
      );
    }
    const structures = [this.structure()];
    while (scanner.accept(';')) {
      this.skip();
      if (scanner.next !== ']' && scanner.next !== '') structures.push(this.structure());
    }
    const isCaps = type === 'caps' || structures.length > 1 || structures[0]?.name.endsWith(')');
    return { kind: isCaps ? 'caps' : 'structure', structures };
  }
}

/** Parses the structures of a file: one per line, unless the line is continued. */
export function parseStructures(text: string, start: Location): Structure[] {
  return new Parser(new Scanner(text, start)).structures();
}

export function parseStructure(text: string, start: Location): Structure {
  const [structure, ...rest] = parseStructures(text, start);
  if (structure && rest.length === 0) return structure;
  throw new InputError(`Expected one structure, but found "${text}". Write it as name, field=value.`, start);
}

export function parseValue(text: string, start: Location): Value {
  return new Parser(new Scanner(text, start)).wholeValue();
}
