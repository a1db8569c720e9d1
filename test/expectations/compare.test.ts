import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { firstDifference, isEmptyLog } from '../../src/expectations/compare.js';
import { logLines, readable } from '../../src/expectations/log-lines.js';
import { savedForms } from '../saved-files/forms.js';
import { checkProperty, refusal } from '../syntax/helpers.js';

const log = (content) => ({ name: 'log', bytes: Buffer.from(content) });
const bytes = (text) => Buffer.from(text, 'latin1');
const differ = (expected, actual) => firstDifference(log(expected), log(actual));

const line = fc.oneof(
  fc.nat(99).map((id) => `buffer: content-id=${id}`),
  fc.string({ unit: 'grapheme', maxLength: 5 }).map((text) => `CHECKPOINT: ${text}`),
  fc.constant('event eos: (no structure)'),
);
const lines = fc.array(line, { minLength: 1 });
const textOf = (all) => `${all.join('\n')}\n`;
const form = fc.constantFrom(...Object.values(savedForms));

test('log lines round-trip, however the file was saved', () => {
  checkProperty(
    fc.property(lines, form, (all, save) => {
      expect([...logLines(log(save(textOf(all))))].map(readable)).toEqual(all);
      expect(differ(save(textOf(all)), textOf(all))).toBeUndefined();
    }),
  );
});

test('a changed, added or removed line is always found, however the file was saved', () => {
  const edit = fc.constantFrom([1, ['buffer: other']], [0, ['buffer: other']], [1, []]);
  checkProperty(
    fc.property(lines, form, fc.nat(), edit, (all, save, at, [removed, added]) => {
      const edited = all.toSpliced(at % all.length, removed, ...added);
      const first = [...all, undefined].findIndex((text, index) => text !== edited[index]) + 1;
      expect(differ(save(textOf(all)), textOf(edited))?.line).toBe(first);
    }),
  );
});

test('a log that goes on after the end of its expectation differs', () => {
  const line = 'buffer: (empty)\n';
  // The longer expectation ends exactly where a block of 256 KiB does.
  for (const count of [1, (256 * 1024) / line.length]) {
    expect(differ(line.repeat(count), line.repeat(count + 1))).toEqual({
      line: count + 1,
      expected: undefined,
      actual: line.trim(),
    });
  }
});

test.each(Object.entries(savedForms))('%s holds across the blocks of a long log', (_, save) => {
  const all = Array.from({ length: 30_000 }, (_, index) => `buffer: content=é😀${index}`);
  expect(differ(save(textOf(all)), textOf(all))).toBeUndefined();
  expect(differ(save(textOf(all)), textOf(all.slice(0, -1)))).toMatchObject({
    line: 30_000,
    actual: undefined,
  });
});

test.each([
  ['bytes that are not UTF-8', 'buffer: content=\xfe\n', 'buffer: content=\xff\n'],
  ['a trailing space in content', 'buffer: content=a\n', 'buffer: content=a \n'],
  ['a carriage return that content gained', 'buffer: content=a\n', 'buffer: content=a\r\n'],
  ['a carriage return that content lost', 'event a\nbuffer: content=a\r\n', 'event a\nbuffer: content=a\n'],
  ['a blank line inside', 'event a\n\nevent b\n', 'event a\nevent b\n'],
])('%s is a difference', (_, expected, actual) =>
  expect(differ(bytes(expected), bytes(actual))).toBeDefined(),
);

describe('an older spelling', () => {
  const audio = 'GstAudioMeta[format=S16LE, layout=interleaved]';

  test.each([
    ['pts=1, meta=GstAudioMeta', `pts=1, meta=${audio}`, true],
    ['pts=1, meta=GstVideoMeta, GstParentBufferMeta', 'pts=1, meta=GstVideoMeta', true],
    ['pts=1, meta=GstParentBufferMeta', 'pts=1', true],
    ['meta=GstParentBufferMeta', '(empty)', true],
    ['pts=1, meta=GstAudioMeta', `pts=2, meta=${audio}`, false],
    ['pts=1, meta=GstAudioMeta', 'pts=1', false],
    ['pts=1, meta=GstAudioMeta', `pts=1, meta=${audio}, GstVideoMeta`, false],
    [`meta=${audio}`, `meta=${audio.replace('S16', 'S32')}`, false],
  ])('%s against %s: %s', (expected, actual, matches) => {
    expect(differ(`buffer: ${expected}\n`, `buffer: ${actual}\n`) === undefined).toBe(matches);
  });
});

test('a log of blank lines is empty', () => {
  expect(['', '\ufeff', '\r\n \n', '\nCHECKPOINT\n'].map((text) => isEmptyLog(log(text)))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test('a conflict marker is refused at its line', () => {
  expect(refusal(() => differ('event a\n<<<<<<< HEAD\n', 'event a\n')).message).toMatch(
    /^log:2: .*merge conflict/,
  );
});

test('blanks at the end of a line do not count, outside raw content', () => {
  expect(differ('event a \t\n \nCHECKPOINT: b\n', 'event a\n\nCHECKPOINT: b \n')).toBeUndefined();
  expect(differ('event  a\n', 'event a\n')).toBeDefined();
});

test('bare carriage returns are named', () => {
  expect(refusal(() => differ('event a\revent b\r', 'event a\nevent b\n')).reason).toContain(
    'carriage return',
  );
});

test('a legacy code page is named', () => {
  const text = 'event a\nCHECKPOINT: été\n';
  expect(refusal(() => differ(bytes(text), text)).message).toMatch(/^log:2: .*legacy code page/);
});
