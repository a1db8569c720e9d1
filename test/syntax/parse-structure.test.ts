import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/support/input-error.js';
import { limits } from '../../src/support/limits.js';
import { parseStructures, parseValue } from '../../src/syntax/parse-structure.js';
import { stringValue } from '../../src/syntax/structure.js';
import { writeStructure, writeStructures, writeValue } from '../../src/syntax/write-structure.js';
import { structureText } from './generated-structures.js';
import { checkProperty, field, meaning, parse, refusal, start } from './helpers.js';

const normalized = (text) => writeStructures(parseStructures(text, start));

describe('the layout of a file', () => {
  test.each([
    ['one structure a line', 'play\npause\n', 'play; pause'],
    ['semicolons', 'play; pause;;\nstop;', 'play; pause; stop'],
    ['comments', '# a\nplay # b\n  # c\nstop', 'play; stop'],
    [
      'a comma continues the line',
      'seek,\n  start=1,\n\n  # why\n  rate=2.0\nstop',
      'seek, start=1, rate=2.0; stop',
    ],
    ['a backslash continues the line', 'seek, start= \\\n 1', 'seek, start=1'],
    ['a trailing comma', 'seek, start=1,\nstop,\nplay,', 'seek, start=1; stop; play'],
    ['lines inside brackets', 'a, l={\n 1, # one\n 2,\n}', 'a, l={1, 2}'],
    ['tabs and trailing spaces', 'a,\t \n\tb\t=\t1 \t\nc \n', 'a, b=1; c'],
    ['a repeated field', 'a, x=1, y=2, x=3', 'a, x=3, y=2'],
    ['caps features', 'video/x-raw(memory:GLMemory), width=1', 'video/x-raw(memory:GLMemory), width=1'],
    ['other scripts', 'checkpoint, text=été, b="語 😀"', 'checkpoint, text="été", b="語 😀"'],
    ['nothing', ' \n# only a comment', ''],
  ])('%s', (_, text, expected) => expect(normalized(text)).toBe(expected));

  test('structures, fields and strings know their lines', () => {
    const [, second] = parseStructures('a\n\nb,\n  x=1,\n  y={\n "s" }', start);
    expect(second.location).toEqual({ file: start.file, line: 3 });
    expect(second.fields.map(({ location }) => location.line)).toEqual([4, 5]);
    expect(second.fields[1].value.items[0].location.line).toBe(6);
  });
});

describe('strings', () => {
  test.each([
    ['"a\\"b\\\\c"', 'a"b\\c'],
    ['"\\303\\251"', 'é'],
    ['"a # b # c"', 'a # b # c'],
    ['"a \\\n b"', 'a  b'],
    ['"a \\  \n\n  # why\n b"', 'a  b'],
    ['"a,  \n b"', 'a, b'],
    ['"a, # why\n b"', 'a,  b'],
    ['"a # b \\\n c, # why\n d"', 'a # b  c,  d'],
  ])('%j', (written, text) => expect(field(written).value.text).toBe(text));
});

test.each([
  ['[1, 2]', 'range'],
  ['[min, max]', 'range'],
  ['[$(a), $(b)]', 'range'],
  ['[min, a=1]', 'structure'],
  ['[a, b=[c]]', 'structure'],
  ['[a; b]', 'caps'],
  ['(GstCaps)[a]', 'caps'],
  ['<1>', 'array'],
  ['{}', 'list'],
])('%s is a %s', (text, kind) => expect(parseValue(text, start).kind).toBe(kind));

test.each([
  ['a\nb, x', 2, 'expected "=" after "x"'],
  ['a, x=', 1, 'expected a value, but found the end of the text'],
  ['a, x=1 y=2', 1, 'found "y=2". Put a comma'],
  ['\na, x="open\nb', 2, 'The string "open is never closed'],
  ['a, x={\n1,\n', 1, 'This "{" is never closed'],
  ['a, x={\n1\n2}', 3, 'close the "{" of line 1'],
  ['a, x=“b”', 1, '“ is a curly quote'],
  ['a, x="b”\n', 1, 'It holds a curly quote'],
  ['a,\n x=(int)many', 2, '"many" is not a valid int'],
  ['a, x=[1]', 1, 'A range has two or three values'],
  ['=', 1, 'expected a name'],
])('%j is refused at line %i', (text, line, reason) => {
  const error = refusal(() => parseStructures(text, start));
  expect(error.message).toContain(`${start.file}:${line}: `);
  expect(error.reason).toContain(reason);
});

test('one structure means one', () => {
  expect(refusal(() => parse('a; b')).reason).toContain('Expected one structure');
  expect(refusal(() => parse('')).reason).toContain('Expected one structure');
});

test('brackets nest up to the limit', () => {
  const nested = (depth) => `${'{'.repeat(depth)}1${'}'.repeat(depth)}`;
  expect(writeValue(field(nested(limits.nesting)).value)).toBe(nested(limits.nesting));
  expect(refusal(() => field(nested(limits.nesting + 1))).reason).toContain(`limit of ${limits.nesting}`);
});

test('structures round-trip', () => {
  checkProperty(
    fc.property(structureText, (text) => {
      const structure = parse(text);
      expect(meaning(parse(writeStructure(structure)))).toEqual(meaning(structure));
    }),
  );
});

test('any string round-trips', () => {
  checkProperty(
    fc.property(
      fc.string({
        unit: fc.oneof(fc.constantFrom(...'"\\#,\n 01t'), fc.string({ unit: 'grapheme', maxLength: 1 })),
      }),
      (text) => {
        expect(meaning(field(writeValue(stringValue(text))).value)).toEqual(stringValue(text));
      },
    ),
  );
});

function expectParsedOrLocated(text) {
  try {
    expect(parseStructures(text, start)).toBeInstanceOf(Array);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.location.line).toBeGreaterThanOrEqual(1);
    expect(error.location.line).toBeLessThanOrEqual(text.split('\n').length);
  }
}

test('arbitrary text parses or gives a located error', () => {
  const token = fc.constantFrom(...'a1,=;{}[]<>()"\\#$ \n\0“é', 'a, b=', '(int)', '$(x)', '\\377', '\ud800');
  const damaged = fc
    .tuple(structureText, fc.nat(), fc.nat(3), token)
    .map(
      ([text, at, cut, insert]) =>
        text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut),
    );
  const texts = fc.oneof(fc.string({ unit: token, maxLength: 40 }), fc.string({ unit: 'binary' }), damaged);
  checkProperty(fc.property(texts, expectParsedOrLocated), 5000);
});

// Work that grew with the square of these would take hours, and the test would time out.
test.each([
  ['', 'a'],
  ['', ' '],
  ['', '#\n'],
  ['a, b=', '1'],
  ['a, b=', '$(x)'],
  ['a, b=', '[a, b='],
  ['a, b=(', ' '],
  ['a, b={', '[min,max],'],
  ['a, b="', '#'],
  ['a, b="', '\\"'],
  ['a, b="', '\\101'],
  ['a, b="\\', '\n'],
  ['a, b="', ',\n'],
  ['a,', '\n'],
])('a file of the largest size: %j, then %j repeated', (head, unit) => {
  expectParsedOrLocated(head + unit.repeat((limits.fileBytes - head.length) / unit.length));
});
