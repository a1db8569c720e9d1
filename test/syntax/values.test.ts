import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asClockTime, noTime } from '../../src/syntax/clock-time.js';
import { shellWord } from '../../src/support/display-path.js';
import {
  asBoolean,
  asCapsText,
  asChoice,
  asInteger,
  asNumber,
  asStructure,
  asStructures,
  asText,
  asTexts,
} from '../../src/syntax/field-values.js';
import { suggestName } from '../../src/support/nearest-name.js';
import { protect, unprotect, unprotectForLaunch } from '../../src/syntax/protected-text.js';
import { execFileSync } from 'node:child_process';
import { checkProperty, field, refusal } from './helpers.js';

const asMode = (value) => asChoice(value, ['push', 'pull']);
const asNames = (value) => asStructures(value).map(({ name }) => name);

test.each([
  [asText, '"a b"', 'a b'],
  [asBoolean, 'Yes', true],
  [asBoolean, '0', false],
  [asNumber, '0x10', 16],
  [asNumber, '010', 8],
  [asNumber, '-1.5e1', -15],
  [asInteger, '2.0', 2],
  [asMode, 'PULL', 'pull'],
  [asTexts, '{a, "b c"}', ['a', 'b c']],
  [asTexts, '"<a, b>"', ['a', 'b']],
  [asTexts, 'a', ['a']],
  [asNames, '{[a, x=1], "b, y=2"}', ['a', 'b']],
  [asCapsText, '[video/x-raw, width=(guint64)1; b]', 'video/x-raw, width=(guint64)1; b'],
  [asClockTime, '5', 5n],
  [asClockTime, '1.5', 1_500_000_000n],
  [asClockTime, '0.000000001', 4n],
  [asClockTime, '(guint64)18446744073709551614', noTime - 1n],
  [asClockTime, '-1', noTime],
  [asClockTime, '-1.0', noTime],
  [asClockTime, '1:02:03.5', 3_723_500_000_000n],
  [asClockTime, '"1 / 4"', 250_000_000n],
])('%o reads %s', (read, text, expected) => expect(read(field(text))).toEqual(expected));

test.each([
  [asText, '{a}', 'a string'],
  [asBoolean, 'maybe', 'true or false'],
  [asNumber, 'many', 'a number'],
  [asInteger, '1.5', 'a whole number'],
  [asMode, 'both', 'one of: push, pull'],
  [asStructure, '1', 'a structure'],
  [asClockTime, '-2', 'seconds such as 1.5'],
  [asClockTime, '-0.5', 'seconds such as 1.5'],
  [asClockTime, '"0 / 0"', 'seconds such as 1.5'],
])('%o refuses %s', (read, text, fix) => {
  expect(refusal(() => read(field(text))).message).toContain(`:1: f=${text} is not valid. Use ${fix}`);
});

describe('a protected path', () => {
  test('survives being pasted into text that is parsed again', () => {
    checkProperty(
      fc.property(
        fc.string({ unit: fc.constantFrom(...'a1/ ,;"\'\\$(){}#=\n:*é“”\u00a0\u3000😀'), minLength: 1 }),
        (path) => {
          for (const quote of ['', '"'])
            expect(asText(field(`${quote}/${protect(path)}${quote}`))).toBe(`/${path}`);
        },
      ),
    );
  });

  test('is escaped in a pipeline, and encoded in a URI', () => {
    const path = protect('/a b,"#');
    expect(unprotectForLaunch(`filesrc location=${path} ! x`)).toBe('filesrc location=/a\\ b\\,\\"\\# ! x');
    expect(unprotect(`file://${path}`)).toBe('file:///a%20b%2C%22%23');
  });
});

test('a shell reads a quoted word back', () => {
  const words = ['plain', 'a b', "it's", '$HOME', '"`*\\', 'é', ''];
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${words.map(shellWord).join(' ')}`]);
  expect(String(printed)).toBe(`${words.join('\n')}\n`);
});

test('a misspelt name gets the nearest one, and any other the list', () => {
  expect(suggestName('Paus', ['play', 'pause'])).toBe('Did you mean "pause"?');
  expect(suggestName('checkpoint', ['play', 'pause'])).toBe('Use one of: play, pause.');
});
