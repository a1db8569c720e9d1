// Characters to tokens: comments, continued lines, words and quoted strings.
import { InputError, type Location } from '../support/input-error.js';

// GStreamer's bare characters, plus variables, the pad wildcard and letters of other scripts.
// No pattern repeats a group without bound: that overflows the matcher's stack on a long run.
const wordPart = /[\w+/:.*-]+|\$\(\w+\)|[^\0-\u00a0\u2018-\u201f\s]+/y;
const blanks = /[^\S\n]+|#[^\n]*/y;
const continuation = /\\[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const plainStringPart = /[^"\\\n#]+/y;
const octalByte = /\\[0-3][0-7]{2}/y;
const stringContinuation = /\\[ \t]*\n(?:[ \t\n]*\n)?/y;
const commentLineInString = /[ \t]*#[^\n]*\n/y;
const curlyQuote = /[\u2018-\u201f]/;

const continuesLine = (text: string): boolean => /[,{[<]/.test(text.slice(-1));

function unclosedString(content: string, opening: Location): InputError {
  const fix = curlyQuote.test(content)
    ? 'It holds a curly quote: replace that with a straight one (").'
    : 'Add the closing quote, or end the line with \\ to continue the string.';
  return new InputError(`The string "${content.slice(0, 40)} is never closed. ${fix}`, opening);
}

export class Scanner {
  position = 0;
  private hashIsTextUntil = 0;
  private lineCursor = { position: 0, line: 0 };

  constructor(
    private readonly text: string,
    private readonly start: Location,
  ) {}

  /** The next character, or '' at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  get location(): Location {
    if (this.lineCursor.position > this.position) this.lineCursor = { position: 0, line: 0 };
    const cursor = this.lineCursor;
    for (; cursor.position < this.position; cursor.position++) {
      if (this.text[cursor.position] === '\n') cursor.line++;
    }
    return { file: this.start.file, line: this.start.line + cursor.line };
  }

  /** Consumes and returns what a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text)?.[0];
    if (match !== undefined) this.position += match.length;
    return match;
  }

  accept(character: string): boolean {
    if (this.next !== character) return false;
    this.position++;
    return true;
  }

  /** Runs `look` and returns to the present position. */
  peek<T>(look: () => T): T {
    const position = this.position;
    const result = look();
    this.position = position;
    return result;
  }

  /** Skips to the next token or the end of the line. A backslash continues the line. */
  skipBlanks(): void {
    while (this.take(blanks) ?? this.take(continuation));
  }

  skipBlanksAndLines(): void {
    do this.skipBlanks();
    while (this.accept('\n'));
  }

  word(): string | undefined {
    const start = this.position;
    while (this.take(wordPart));
    return this.text.slice(start, this.position) || undefined;
  }

  /** Reads a string whose opening quote is next. */
  quoted(): string {
    const opening = this.location;
    this.position++;
    const parts: string[] = [];
    while (!this.accept('"')) {
      const part = this.stringPart(parts.at(-1) ?? '');
      if (part === undefined) throw unclosedString(parts.join(''), opening);
      const continues = this.next === '\n' && continuesLine(part.trimEnd());
      if (part !== '') parts.push(continues ? part.trimEnd() : part);
    }
    return parts.join('');
  }

  private stringPart(before: string): string | undefined {
    const plain = this.take(plainStringPart);
    if (plain !== undefined) return plain;
    if (this.take(stringContinuation) ?? (continuesLine(before) ? this.take(/\n+/y) : undefined)) {
      while (this.take(commentLineInString));
      return '';
    }
    if (this.next === '#') return this.skipCommentInString() ? '' : this.take(/#/y);
    const bytes: number[] = [];
    for (let octal; (octal = this.take(octalByte));) bytes.push(parseInt(octal.slice(1), 8));
    return bytes.length > 0 ? Buffer.from(bytes).toString() : this.take(/\\[^\n]/uy)?.slice(1);
  }

  /** A `#` is text when the string closes or continues on its line, and a comment otherwise. */
  private skipCommentInString(): boolean {
    const start = this.position;
    if (start < this.hashIsTextUntil) return false;
    while (this.take(/[^"\\\n]+|\\[^\n]/y));
    if (this.accept('\n')) return true;
    this.hashIsTextUntil = this.position;
    this.position = start;
    return false;
  }

  /** Fails on the next character, which is not the `expected` one. */
  unexpected(expected: string, fix: string): never {
    if (curlyQuote.test(this.next)) {
      throw new InputError(
        `${this.next} is a curly quote. Replace it with a straight one (").`,
        this.location,
      );
    }
    const rest = this.peek(() => this.take(/[^\n]{1,30}/y))?.trimEnd();
    const found = rest ? `"${rest}"` : `the end of the ${this.next ? 'line' : 'text'}`;
    throw new InputError(`Syntax error: expected ${expected}, but found ${found}. ${fix}`, this.location);
  }
}
