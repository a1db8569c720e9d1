import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignLogs } from '../../../src/expectations/explain/align.js';
import { formatLogRecord, parseLogLine } from '../../../src/expectations/explain/log-record.js';
import { checkProperty } from '../../syntax/helpers.js';
import { buffers, caps, checksum, contents, eos, explain, source, stream } from './logs.js';

const some = (values) => fc.subarray(values);
const time = fc.oneof(fc.bigInt(0n, 5n), fc.bigInt(0n, 2n ** 64n - 2n));
const bufferRecord = fc
  .tuple(
    fc.oneof(
      fc.constant({}),
      fc.record({ checksum: fc.stringMatching(/^[0-9a-f]{32}$/) }),
      fc.record({ contentId: fc.nat(3) }),
      fc.record({ content: fc.stringMatching(/^[a-cé, ]{0,6}$/) }),
    ),
    fc.record({ dts: time, pts: time, duration: time }, { requiredKeys: [] }),
    some(['discont', 'gap', 'delta-unit']),
    some(['GstVideoMeta', 'GstOtherMeta[rate=1, position=[a, b]]']),
  )
  .map(([content, times, flags, metas]) => ({ kind: 'buffer', ...content, ...times, flags, metas }));
const eventRecord = fc.record({
  kind: fc.constant('event'),
  type: fc.constantFrom('caps', 'tag', 'gap'),
  name: fc.constantFrom('video/x-raw', 'GstEventGap'),
  fields: fc.dictionary(
    fc.constantFrom('a', 'b'),
    fc.constantFrom('(int)1', '(string)"x\\,\\ y"', '{ 1, 2 }'),
  ),
});
const record = fc.oneof(
  { arbitrary: bufferRecord, weight: 4 },
  eventRecord,
  fc.record({ kind: fc.constant('checkpoint'), text: fc.stringMatching(/^[ab]{1,2}$/) }),
);
const anyText = fc
  .tuple(
    fc.constantFrom('buffer: ', 'buffer: pts=', 'event caps: ', 'event tag: ', 'CHECKPOINT', 'x'),
    fc.string(),
  )
  .map((parts) => parts.join(''));
const line = fc.oneof({ arbitrary: record.map(formatLogRecord), weight: 6 }, anyText, fc.constant(''));

const edit = fc.tuple(
  fc.constantFrom('remove', 'insert', 'replace', 'copy', 'swap'),
  fc.nat(),
  fc.nat(),
  line,
);
function edited(lines, edits) {
  return edits.reduce((all, [kind, first, second, text]) => {
    if (all.length === 0) return [text];
    const [at, other] = [first % all.length, second % all.length];
    if (kind === 'swap') return all.with(at, all[other]).with(other, all[at]);
    const added = { remove: [], insert: [text, all[at]], replace: [text], copy: [all[other], all[at]] }[kind];
    return all.toSpliced(at, 1, ...added);
  }, lines);
}
const withEdits = (logs, maxLength) =>
  fc.tuple(logs, fc.array(edit, { maxLength, size: 'max' })).map(([lines, edits]) => [
    [...lines, eos],
    [...edited(lines, edits), eos],
  ]);
const shortLogs = withEdits(fc.array(line, { maxLength: 40, size: 'max' }), 5);
const longLogs = withEdits(
  fc.constantFrom(...Object.values(contents).map((content) => buffers(2500, content))),
  60,
);

test('records round-trip through their lines', () => {
  checkProperty(
    fc.property(record, (value) => void expect(parseLogLine(formatLogRecord(value))).toEqual(value)),
  );
});

test('any line round-trips through its record', () => {
  checkProperty(fc.property(line, (text) => void expect(formatLogRecord(parseLogLine(text))).toBe(text)));
});

test('differing logs always give a finding, and equal logs none', () => {
  checkProperty(
    fc.property(shortLogs, ([expected, actual]) => {
      expect(explain(expected, expected)).toBeUndefined();
      const explanation = explain(expected, actual);
      if (expected.join('\n') === actual.join('\n')) return void expect(explanation).toBeUndefined();
      expect(explanation.findings.length).toBeGreaterThan(0);
      expect(explanation.diff).toMatch(/^[-+]/m);
      for (const { message, line } of explanation.findings) {
        expect(message).not.toMatch(/undefined|NaN|Infinity|^line \d+ differs$/);
        expect(line).toBeGreaterThanOrEqual(explanation.firstDifference.line);
      }
    }),
  );
});

test('a diff that is not cut turns the expectation into the actual log', () => {
  checkProperty(
    fc.property(shortLogs, ([expected, actual]) => {
      const explanation = explain(expected, actual);
      fc.pre(explanation !== undefined && !explanation.diffIsCut);
      expect(applyPatch(`${expected.join('\n')}\n`, explanation.diff)).toBe(`${actual.join('\n')}\n`);
    }),
  );
});

test.each([
  ['short', shortLogs, 500],
  ['long', longLogs, 25],
])('an alignment of %s logs holds every line of both once, in order', (_, logs, numRuns) => {
  fc.assert(
    fc.property(logs, ([expected, actual]) => {
      const steps = [];
      alignLogs(source(expected), source(actual), (step) => steps.push(step));
      const side = (name) => steps.flatMap((step) => step[name]?.text ?? []).join('\n');
      expect(Buffer.from(side('expected'), 'latin1').toString()).toBe(expected.join('\n'));
      expect(Buffer.from(side('actual'), 'latin1').toString()).toBe(actual.join('\n'));
      const pairs = steps.filter(({ expected, actual }) => expected && actual);
      expect(pairs.filter((step) => step.expected.type !== step.actual.type)).toEqual([]);
    }),
    { seed: 4, numRuns },
  );
});

test('a cut diff shows both sides, with true line numbers', () => {
  const later = buffers(300, checksum, ({ pts }, index) => ({ pts: index < 100 ? pts : pts + 1 }));
  const { diff, diffIsCut } = explain(stream(buffers(300)), stream(later));
  expect(diffIsCut).toBe(true);
  expect(diff.split('\n')[0]).toBe('@@ -102,10 +102,10 @@');
  expect([diff.match(/^-/gm).length, diff.match(/^\+/gm).length]).toEqual([8, 8]);
});

test('a very long line is clipped around the place where it differs', () => {
  const raw = (middle) => [caps(), `buffer: content=${'a'.repeat(50_000)}${middle}${'b'.repeat(50_000)}`];
  const explanation = explain(raw('OLD'), raw('NEW'));
  expect(explanation.firstDifference.expected).toContain('aOLDb');
  expect(explanation.firstDifference.actual).toContain('aNEWb');
  expect(JSON.stringify(explanation).length).toBeLessThan(4000);
});
