// Changes to a stream as a whole, which line by line read as something else.
import { describe, expect, test } from 'vitest';
import { explainLogs } from '../../../src/expectations/explain/explain.js';
import { buffers, checksum, explain, messages, source, stream } from './logs.js';

const kinds = (expected, actual) =>
  explain(stream(expected), stream(actual)).findings.map(({ kind }) => kind);

describe.each([12, 6000])('in %i buffers', (count) => {
  const all = buffers(count);
  const longer = (number) =>
    buffers(
      number,
      (index) => checksum(`long ${index}`),
      ({ pts }) => ({ pts: pts * 3, dur: 3e8 }),
    );

  test('the same time in fewer buffers is a new cut', () => {
    expect(messages(stream(all), stream(longer(count / 3)))).toEqual([
      `the stream is cut differently: ${count / 3} buffers instead of ${count}, for the same stretch of time, from line 4`,
    ]);
    expect(kinds(longer(count / 3), all)).toEqual(['recut']);
  });

  test('a new cut that also loses time is not passed off as one', () => {
    expect(kinds(all, longer(count / 3 - 1))).not.toContain('recut');
  });

  test.for([checksum, (index) => `content-id=${index}`])('a picture that froze', (content) => {
    const frozen = buffers(count, (index) => content(Math.min(index, 4)));
    expect(messages(stream(buffers(count, content)), stream(frozen))).toEqual([
      `the stream froze: the same content is repeated in ${count - 5} buffers where it used to change, first at 0:00:00.500`,
    ]);
  });

  test('reverse order', () => {
    expect(messages(stream(all), stream(all.toReversed()))).toEqual([
      `${count} buffers in reverse order, as in backwards playback, from line 4`,
    ]);
    expect(messages(stream(all.toReversed()), stream(all))[0]).toContain('where they ran backwards');
  });
});

test('a still picture that changed did not freeze', () => {
  const still = (name) => stream(buffers(5, () => checksum(name)));
  expect(messages(still('black'), still('white')).join()).not.toContain('froze');
});

test('logs without times', () => {
  const raw = (...texts) => texts.map((text) => `buffer: content=${text}`);
  expect(kinds(raw('ab', 'cd', 'ef'), raw('abc', 'def'))).toEqual(['recut']);
  expect(kinds(raw('0x01 0x02', '0x03'), raw('0x01 0x02 0x03'))).toEqual(['recut']);
  expect(kinds(raw('ab', 'cd', 'ef'), raw('abc', 'dex'))).not.toContain('recut');
  expect(kinds(raw(...'abcde'), raw(...'edcba'))).toEqual(['reversed']);
});

test('buffers that gst-validate misses are named only where they account for the difference', () => {
  const found = (kept) =>
    explainLogs(source(stream(buffers(kept))), source(stream(buffers(5))), {
      missed: { count: 5, cause: 'pulled' },
    }).findings;
  expect(found(0)).toMatchObject([
    { kind: 'newly-logged', message: expect.stringMatching(/lacks 5 buffers.*pulls.*validateflow accept/) },
  ]);
  expect(found(4)).toMatchObject([{ kind: 'extra' }]);
});

test('bytes that are not UTF-8 look different on the two sides', () => {
  const log = (byte) => ({
    name: 'log',
    bytes: Buffer.concat([Buffer.from('buffer: content=é'), Buffer.of(byte, 10)]),
  });
  const { firstDifference, diff } = explainLogs(log(0xfe), log(0xff));
  expect(firstDifference).toMatchObject({
    expected: 'buffer: content=é\\xfe',
    actual: 'buffer: content=é\\xff',
  });
  expect(diff).toContain('-buffer: content=é\\xfe\n+buffer: content=é\\xff');
});
