import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ContentIds } from '../../src/flow/content.js';
import { readFlowConfig } from '../../src/flow/flow-config.js';
import { FlowLog } from '../../src/flow/flow-log.js';
import { splitStructure } from '../../src/flow/serialized-structure.js';
import { formatTime } from '../../src/flow/time.js';
import { noTime, parseTime } from '../../src/syntax/clock-time.js';
import { checkProperty, parse } from '../syntax/helpers.js';

const bare = { pts: null, dts: null, duration: null, flags: [], metas: [], data: null, digest: null };
const full = {
  ...bare,
  dts: 1,
  pts: 2e9,
  duration: 40e6,
  flags: ['discont', 'tag-memory'],
  metas: ['GstVideoMeta'],
  data: Buffer.from('abc'),
};
const segment = {
  format: 'TIME',
  flags: 0,
  rate: 1,
  appliedRate: 1,
  base: 0n,
  offset: 0n,
  start: 0n,
  stop: noTime,
  time: 0n,
  position: 0n,
  duration: noTime,
};
const event = (type, text) => ({ type, structure: splitStructure(text) });
const caps = event('caps', 'video/x-raw, width=(int)64, Format=(string)I420, codec=(string)"a\\, b";');
const streamStart = event('stream-start', 'GstEventStreamStart, stream-id=(string)x, group-id=(uint)1;');

/** The log of `records`, one character a byte. */
function logged(config, records, ids = new ContentIds()) {
  const chunks = [];
  const { options } = readFlowConfig(parse(`validateflow, pad=a:b, ${config}`));
  const log = new FlowLog(options, ids, (bytes) => chunks.push(Buffer.from(bytes)));
  for (const record of records) {
    if (typeof record === 'function') record(log);
    else log['type' in record ? 'event' : 'buffer'](record);
  }
  log.flush();
  return Buffer.concat(chunks).toString('latin1');
}

describe('a buffer line', () => {
  const times = 'dts=0:00:00.000000001, pts=0:00:02.000000000, dur=0:00:00.040000000';
  const only = 'logged-fields="buffer={}"';

  test.each([
    ['record-buffers=true', `${times}, flags=discont tag-memory, meta=GstVideoMeta`],
    ['record-buffers=true, ignored-buffer-flags={tag-memory}', `${times}, flags=discont, meta=GstVideoMeta`],
    ['record-buffers=true, ignored-buffer-flags={tag-memory, discont}', `${times}, meta=GstVideoMeta`],
    ['record-buffers=true, ignored-fields="buffer={flags, meta}"', times],
    ['record-buffers=true, logged-fields="buffer=pts", ignored-fields="buffer=pts"', 'pts=0:00:02.000000000'],
    [`record-buffers=true, ${only}`, '(empty)'],
    ['logged-fields="buffer=checksum"', 'checksum=a9993e364706816aba3e25717850c26c9cd0d89d'],
    [`buffers-checksum=md5, ${only}`, 'checksum=900150983cd24fb0d6963f7d28e17f72'],
    [
      `buffers-checksum=sha256, ${only}`,
      'checksum=ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
    ],
    [`buffers-checksum=raw-hex, ${only}`, 'content=0x61 0x62 0x63'],
    ['buffers-checksum=raw-text, logged-fields="buffer=pts"', 'content=abc, pts=0:00:02.000000000'],
  ])('with %s', (config, line) => expect(logged(config, [full])).toBe(`buffer: ${line}\n`));

  test('is written only when asked for', () => expect(logged('', [full])).toBe(''));

  test("uses the source's digest", () => {
    expect(logged('buffers-checksum=true', [{ ...bare, digest: Buffer.of(0, 255) }])).toBe(
      'buffer: checksum=00ff\n',
    );
  });

  test('shares content ids with the other logs of its test', () => {
    const ids = new ContentIds();
    const buffers = (...texts) => texts.map((text) => ({ ...bare, data: Buffer.from(text) }));
    expect(logged('buffers-checksum=as-id', buffers('a', 'b', 'a'), ids).match(/\d/g)).toEqual([
      '0',
      '1',
      '0',
    ]);
    expect(logged('buffers-checksum=as-id', buffers('c', 'b'), ids).match(/\d/g)).toEqual(['2', '1']);
  });

  test('keeps raw bytes, however many, on one line', () => {
    const content = `\xff\0${'x'.repeat(300_000)}`;
    const data = Buffer.from(`${content}\nend`, 'latin1');
    expect(logged('buffers-checksum=raw-text', [{ ...bare, data }])).toBe(
      `buffer: content=${content}\\nend\n`,
    );
  });

  test('round-trips any time, across the blocks of the writer', () => {
    const time = fc.oneof(
      fc.bigInt(0n, 40n * 10n ** 12n),
      fc.bigInt(0n, noTime - 1n),
      fc.bigInt(1n, 36_001n).map((seconds) => seconds * 10n ** 9n - 1n),
    );
    checkProperty(
      fc.property(fc.array(time, { minLength: 6000, maxLength: 6000 }), (all) => {
        const records = all.map((pts) => ({ ...bare, pts: pts < 2n ** 53n ? Number(pts) : pts }));
        const texts = logged('record-buffers=true', records).match(/(?<=^buffer: pts=).*/gm);
        expect(texts.map(parseTime)).toEqual(all);
        expect(texts).toEqual(all.map(formatTime));
      }),
      3,
    );
  });
});

describe('an event line', () => {
  const zero = '0:00:00.000000000';

  test.each([
    ['', caps, 'caps: video/x-raw, codec=(string)"a\\, b", Format=(string)I420, width=(int)64;'],
    ['caps-properties={width}', caps, 'caps: video/x-raw, width=(int)64;'],
    [
      'logged-fields="caps={width, codec}", ignored-fields="caps=codec"',
      caps,
      'caps: video/x-raw, width=(int)64;',
    ],
    ['', streamStart, 'stream-start: GstEventStreamStart, group-id=(uint)1;'],
    ['ignored-fields="buffer=pts"', streamStart, 'stream-start: GstEventStreamStart, group-id=(uint)1;'],
    [
      'ignored-fields="stream-start=group-id"',
      streamStart,
      'stream-start: GstEventStreamStart, stream-id=(string)x;',
    ],
    ['', { type: 'eos' }, 'eos: (no structure)'],
    ['logged-upstream-event-types={seek}', { type: 'seek', upstream: true }, 'seek: (no structure)'],
    [
      '',
      { type: 'segment', segment },
      `segment: format=TIME, start=${zero}, offset=${zero}, stop=none, time=${zero}, base=${zero}, position=${zero}`,
    ],
    [
      'logged-fields="segment={start, flags, duration}"',
      {
        type: 'segment',
        segment: { ...segment, format: 'BYTES', start: 7n, rate: -2, flags: 1, duration: 9n },
      },
      'segment: start=7, rate=-2.000000, flags=0x01, duration=9',
    ],
  ])('case %#, with options %j', (config, record, line) =>
    expect(logged(config, [record])).toBe(`event ${line}\n`),
  );

  test.each([
    ['logged-event-types={eos}', caps],
    ['ignored-event-types={caps}', caps],
    ['logged-event-types={caps}, ignored-event-types={caps}', caps],
    ['logged-event-types={seek}', { type: 'seek', upstream: true }],
  ])('is left out by %s', (config, record) => expect(logged(config, [record])).toBe(''));
});

test('checkpoints stand between blank lines', () => {
  expect(logged('', [(log) => log.checkpoint(), (log) => log.checkpoint('seek')])).toBe(
    '\nCHECKPOINT\n\n\nCHECKPOINT: seek\n\n',
  );
});
