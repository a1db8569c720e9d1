import { describe, expect, test } from 'vitest';
import { explainLogs } from '../../../src/expectations/explain/explain.js';
import { buffers, caps, checkpoint, checksum, contents, eos, explain, messages, stream } from './logs.js';

describe.each(Object.entries(contents))('with %s', (_, content) => {
  // The longer log spans several of the aligner's windows.
  describe.each([20, 5000])('and %i buffers', (count) => {
    const all = buffers(count, content);
    const found = (lines) => messages(stream(all), stream(lines));
    const shifted = (by, from = 0) =>
      buffers(count, content, ({ pts }, index) => ({ pts: index < from ? pts : pts + by }));

    test('a shift', () => {
      expect(found(shifted(1e6, 2))).toEqual([`pts +1 ms on ${count - 2} buffers, from line 6`]);
    });

    test('a shift by whole frames is no loss', () => {
      expect(found(shifted(1e8))).toEqual([`pts +100 ms on ${count} buffers, from line 4`]);
      expect(found(shifted(4e8))).toEqual([`pts +400 ms on ${count} buffers, from line 4`]);
    });

    test('a loss is no shift', () => {
      expect(found(all.toSpliced(5, 3))).toEqual(['3 buffers missing, first at 0:00:00.500']);
      expect(found(all.slice(1))).toEqual(['1 buffer missing, at 0:00:00.000']);
      expect(found(all.slice(0, -2))[0]).toMatch(/^2 buffers missing at the end, first at /);
    });

    test('every other buffer lost', () => {
      const kept = all.filter((_, index) => index % 2 === 1);
      expect(found(kept)).toEqual([`${count / 2} buffers missing, first at 0:00:00.000`]);
    });

    test('a loss and a shift', () => {
      expect(found(shifted(1e6).toSpliced(count - 10, 1))).toEqual([
        `pts +1 ms on ${count - 1} buffers, from line 4`,
        expect.stringMatching(/^1 buffer missing, at /),
      ]);
    });

    test('duplicates', () => {
      const doubled = all.flatMap((line, index) => (index === 3 || index === 9 ? [line, line] : line));
      expect(found(doubled)).toEqual(['2 buffers duplicated, first at 0:00:00.300']);
    });

    test.each([4, 5, 14])('buffers 3 and %i swapped', (other) => {
      expect(found(all.with(3, all[other]).with(other, all[3]))).toEqual([
        '2 buffers swapped, first at 0:00:00.300',
      ]);
    });

    test('a buffer that comes late', () => {
      expect(found(all.toSpliced(3, 1).toSpliced(6, 0, all[3]))).toEqual([
        '4 buffers out of order, first at 0:00:00.300',
      ]);
    });

    test('another frame rate', () => {
      const faster = buffers(count, content, ({ pts }) => ({ pts: pts / 2, dur: 5e7 }));
      expect(messages(stream(all), stream(faster, caps('framerate=(fraction)20/1, width=(int)64')))).toEqual([
        expect.stringMatching(
          `^caps: framerate 10/1 -> 20/1; pts changed by .*, dur -50 ms on ${count} buffers`,
        ),
      ]);
    });
  });

  test('jitter in a part of the log is no loss', () => {
    const late = buffers(40, content, ({ pts }, index) => ({ pts: pts + (index > 30 ? index : 0) }));
    expect(messages(stream(buffers(40, content), caps('a=1')), stream(late, caps('a=2')))).toEqual([
      'caps: a 1 -> 2',
      'pts changed by +31 ns to +39 ns on 9 buffers, from line 35',
    ]);
  });

  test('a gap far longer than a window', () => {
    const all = buffers(9000, content);
    const fewer = all.toSpliced(100, 5000);
    expect(messages(stream(all), stream(fewer))).toEqual(['5000 buffers missing, first at 0:00:10.000']);
    expect(messages(stream(fewer), stream(all))).toEqual(['5000 extra buffers, first at 0:00:10.000']);
  });

  test('a loss is placed by its checkpoint, though times repeat after a seek', () => {
    const all = buffers(10, content);
    const log = (before, after) => stream([...before, ...checkpoint('seek'), ...after]);
    expect(messages(log(all, all), log(all, all.toSpliced(2, 3)))).toEqual([
      '3 buffers missing after CHECKPOINT "seek", first at 0:00:00.200',
    ]);
    expect(messages(log(all, all), log(all.slice(0, 1), all))).toEqual([
      '9 buffers missing, first at 0:00:00.100',
    ]);
  });
});

const plain = stream(buffers(30));
const changed = (change, capsLine) => stream(buffers(30, checksum, change), capsLine);
const otherContent = (_, index) => ({ content: checksum(-1 - index) });
const tag = (title) =>
  String.raw`event tag: GstTagList-stream, taglist=(taglist)"taglist\,\ title\=\(string\)\"${title}\"\,\ bitrate\=\(uint\)8\;";`;
const audio = (rate) => () => ({ meta: `GstAudioMeta[format=S16LE, rate=${rate}, position=[a, b]]` });

test.each([
  [
    'content',
    plain,
    changed((frame, index) => (index >= 12 && index < 24 ? otherContent(frame, index) : {})),
    'content differs in 12 buffers, first at 0:00:01.200; timing unchanged',
  ],
  [
    'content-notation',
    plain,
    changed(() => ({ content: '' })),
    'content is logged in another way in 30 buffers: sha1 -> none; check buffers-checksum',
  ],
  [
    'timing',
    changed(({ pts }) => ({ dts: pts })),
    changed(({ pts }) => ({ dts: pts - 1500, pts: pts - 1500 })),
    'pts and dts -1.5 us on 30 buffers, from line 4',
  ],
  ['timing', plain, changed(() => ({ dur: undefined })), 'dur gone from 30 buffers, from line 4'],
  [
    'timing',
    ['buffer: pts=5124095:34:33.709551613'],
    ['buffer: pts=5124095:34:33.709551614'],
    'pts +1 ns on 1 buffer, from line 1',
  ],
  [
    'timing',
    plain,
    changed(({ pts }) => ({ pts: pts + 1e9 })).with(2, plain[2].replace('0:00:00', '0:00:01')),
    'pts +1 s on 30 buffers, from line 4; the segment moved with them',
  ],
  ['meta', changed(() => ({ meta: 'GstVideoMeta' })), plain, 'meta GstVideoMeta gone from all buffers'],
  [
    'meta',
    changed(audio(8000)),
    changed(audio(16000)),
    'meta GstAudioMeta changed in all buffers: rate 8000 -> 16000',
  ],
  [
    'flag',
    changed(() => ({ meta: 'GstAudioMeta, GstParentBufferMeta' })),
    changed((_, index) => ({ ...audio(8000)(), flags: index === 7 ? 'gap droppable' : undefined })),
    'flags gap and droppable added to 1 buffer, at 0:00:00.700',
  ],
  [
    'caps',
    plain,
    changed(otherContent, caps('colorimetry=(string)bt601, framerate=(fraction)10/1, width=(int)96')),
    'caps: width 64 -> 96, colorimetry added; content differs in 30 buffers, first at 0:00:00.000; timing unchanged',
  ],
  ['caps', [caps('a=(int)1')], [caps('a=(uint)1')], 'caps: a (int)1 -> (uint)1'],
  ['caps', [caps('a=1, b=2')], [caps('b=2, a=1')], 'caps: the same fields in another order'],
  ['caps', [caps()], [caps().replace('x-raw', 'x-h264')], 'caps: video/x-raw -> video/x-h264'],
  [
    'tag',
    [tag(String.raw`One\\\,\\\ two`)],
    [tag(String.raw`\\303\\251t\\303\\251`)],
    'tag: title changed from "One, two" to "été"',
  ],
  [
    'segment',
    plain,
    plain.with(2, plain[2].replace('none', '0:00:02.000000000')),
    'segment: stop none -> 0:00:02.000',
  ],
  ['event', plain, plain.with(0, plain[0].replace(')1', ')2')), 'stream-start: group-id 1 -> 2'],
  ['event-missing', plain, plain.slice(0, -1), 'eos event missing, at line 34'],
  ['event-extra', plain, plain.toSpliced(5, 0, tag('a'), tag('b')), '2 extra tag events, first at line 6'],
  [
    'event-moved',
    plain.toSpliced(3, 0, tag('a')),
    plain.toSpliced(9, 0, tag('a')),
    'tag event comes later than expected, at line 4',
  ],
  [
    'checkpoint',
    [...checkpoint('a'), eos],
    [...checkpoint('é'), eos],
    'CHECKPOINT "a" is now CHECKPOINT "é"',
  ],
  [
    'checkpoint-missing',
    plain.toSpliced(5, 0, ...checkpoint('a')),
    plain,
    'CHECKPOINT "a" missing, at line 7',
  ],
  [
    'checkpoint-moved',
    plain.toSpliced(6, 0, ...checkpoint('a')),
    plain.toSpliced(5, 0, ...checkpoint('a')),
    'CHECKPOINT "a" comes earlier than expected, at line 8',
  ],
  [
    'cut-short',
    plain,
    plain.slice(0, 13),
    'the log ends early, before line 14; 20 buffers missing at the end, first at 0:00:01.000; eos event missing, at line 34',
  ],
  [
    'missing',
    plain,
    plain.with(5, 'event gap: GstEventGap, timestamp=(guint64)2;').with(6, `${plain[6]}, flags=discont`),
    '1 buffer missing, at 0:00:00.200; the discont flag follows on 1 buffer; 1 gap event instead',
  ],
  [
    'missing',
    stream(buffers(9, (index) => `content-id=${index}`)),
    stream(buffers(9, (index) => `content-id=${index > 2 ? index - 1 : index}`).toSpliced(2, 1)),
    '1 buffer missing, at 0:00:00.200',
  ],
  [
    'swapped',
    ['a', 'b, c', 'd', 'e'].map((text) => `buffer: content=${text}`),
    ['a', 'd', 'b, c', 'e'].map((text) => `buffer: content=${text}`),
    '2 buffers swapped, first at line 2',
  ],
  ['line', ['one', eos], ['two', eos], 'line 1 changed: "one" -> "two"'],
  ['line-extra', [eos, eos], [eos, '', eos], 'extra blank line, at line 2'],
])('%s: case %#', (kind, expected, actual, message) => {
  expect(explain(expected, actual).findings).toEqual([{ kind, message, line: expect.any(Number) }]);
});

test('logs that each lost other buffers have no change of timing or content', () => {
  expect(messages(plain.toSpliced(20, 1).toSpliced(6, 1), plain.toSpliced(21, 2).toSpliced(7, 1))).toEqual([
    '2 extra buffers, first at 0:00:00.300',
    '3 buffers missing, first at 0:00:00.400',
  ]);
});

test('two causes give two findings, in the order of the log', () => {
  const actual = changed(({ pts }) => ({ pts: pts + 1e6 }), caps('framerate=(fraction)10/1, width=(int)96'));
  expect(explain(plain, actual).findings).toEqual([
    { kind: 'caps', message: 'caps: width 64 -> 96', line: 2 },
    { kind: 'timing', message: 'pts +1 ms on 30 buffers, from line 4', line: 4 },
  ]);
});

test('many findings are cut to a few, and the rest counted', () => {
  const events = (value) => Array.from({ length: 20 }, (_, type) => `event type${type}: s, a=${value};`);
  const found = messages(events(1), events(2));
  expect(found).toHaveLength(8);
  expect(found.at(-1)).toBe('and 13 more changes, from line 8');
});

test('past two million differences the counting stops, and says so', () => {
  const log = (id) => ({
    name: 'log',
    bytes: Buffer.from(`buffer: dts=0:00:00.00000000${id}\n`.repeat(2_000_100)),
  });
  expect(explainLogs(log(1), log(2)).findings.map(({ message }) => message)).toEqual([
    'dts +1 ns on 2000000 buffers, from line 1',
    'and more: the counts above stop before line 2000001',
  ]);
});
