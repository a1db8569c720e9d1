// Where a check must keep quiet, and the nearest case where it must not. No small pipeline shows these on demand.
import { expect, test } from 'vitest';
import { splitStructure } from '../../src/flow/serialized-structure.js';
import { checkProxying } from '../../src/issues/element/caps-proxying.js';
import { ElementChecks } from '../../src/issues/element/element-checks.js';
import { roleOf } from '../../src/issues/element/role.js';
import { PipelineChecks } from '../../src/issues/pipeline-checks.js';
import { noTime } from '../../src/syntax/clock-time.js';

let lastSeqnum = 0;
const event = (type, more = {}) => ({
  type,
  seqnum: ++lastSeqnum,
  isSerialized: true,
  isSticky: true,
  ...more,
});
const caps = (text) => event('caps', { structure: splitStructure(text) });
const segment = (start = 0n) =>
  event('segment', { segment: { format: 'TIME', rate: 1, appliedRate: 1, base: 0n, start, stop: noTime } });
const buffer = (seconds, duration = 1e8) => ({ pts: seconds * 1e9, duration, flags: ['discont'] });

/** Each step is the name of a pad, and the records that pass it. Gives the ids reported. */
function idsOf(klass, ...steps) {
  const ids = [];
  const role = roleOf({ classification: klass.split('/'), isBin: klass.includes('Bin'), isSink: false });
  const element = new ElementChecks(role, new PipelineChecks());
  const add = (name) =>
    element.add({ name, fullName: name, isSource: name.startsWith('src') }, (id) => ids.push(id));
  const pads = new Map([...new Set(steps.map(([name]) => name))].map((name) => [name, add(name)]));
  for (const [name, ...records] of steps)
    for (const record of records) pads.get(name)[record.type ? 'event' : 'buffer'](record);
  return ids;
}

test.for([
  ['audio/mpeg, mpegversion=(int)4, rate=(int)24000', 'audio/x-pcm, rate=(int)48000', false],
  ['audio/mpeg, mpegversion=(int)4, rate=(int)24000', 'audio/x-pcm, rate=(int)44100', true],
  ['audio/mpeg, mpegversion=(int)1, rate=(int)24000', 'audio/x-pcm, rate=(int)48000', true],
  ['video/x-vp8, framerate=(fraction)0/1', 'video/x-any, framerate=(fraction)25/1', false],
  ['video/x-vp8, framerate=(fraction)30/1', 'video/x-any, framerate=(fraction)25/1', true],
])('decoding %s to %s is wrong: %s', ([input, output, isWrong]) => {
  const steps = [
    ['sink', caps(input)],
    ['src', caps(output)],
  ];
  expect(idsOf('Decoder', ...steps)).toEqual(isWrong ? ['caps::field-unexpected-value'] : []);
  expect(idsOf('Decoder/Converter', ...steps)).toEqual([]);
});

test('a decoder may push older caps first, and change them again by itself', () => {
  const [small, large, other] = [16, 32, 48].map((width) => `video/x-any, width=(int)${width}`);
  const pushing = (...texts) =>
    idsOf('Decoder', ['sink', caps(small), caps(large)], ['src', ...texts.map(caps)]);
  expect(pushing(small, large, other)).toEqual([]);
  expect(pushing(small, other)).toEqual(['caps::field-unexpected-value']);
});

test('a later segment must be passed on, unless no data followed it', () => {
  const first = segment();
  const ending = (...later) =>
    idsOf(
      'Parser',
      ['sink', first, buffer(0), segment(5n), ...later],
      ['src', first, buffer(0), event('eos')],
    );
  expect(ending()).toEqual([]);
  expect(ending(buffer(1))).toEqual(['event::newsegment-not-pushed']);
});

test('after input with no duration, a decoder may push any later time', () => {
  const start = segment();
  const after = (input) => idsOf('Decoder', ['sink', start, input], ['src', start, buffer(9)]);
  expect(after(buffer(1, null))).toEqual([]);
  expect(after(buffer(1))).toEqual(['buffer::timestamp-out-of-received-range']);
});

test('events are followed between the pads of one number, and not through a mixer', () => {
  const [first, second] = [1, 2].map(() => event('custom-downstream', { isSticky: false }));
  const swapping = (output) =>
    idsOf('Generic', ['sink_0', first, second], ['sink_1'], [output, second, first]);
  expect(swapping('src_0')).toEqual(['event::serialized-out-of-order']);
  expect([swapping('src_1'), swapping('src')]).toEqual([[], []]);
});

test('the same caps event, sent again on a new link, is no duplicate', () => {
  const once = caps('text/plain');
  expect(idsOf('Generic', ['sink', once, once])).toEqual([]);
  expect(idsOf('Generic', ['sink', once, caps('text/plain')])).toEqual(['event::caps-duplicate']);
});

test("a bin's pad may be met in the middle of its stream", () => {
  const data = [buffer(0), event('eos')];
  const missing = ['buffer::before-segment', 'event::eos-without-segment'];
  expect(idsOf('Bin', ['src', ...data])).toEqual([]);
  expect(idsOf('Bin', ['src', event('stream-start'), ...data])).toEqual(missing);
  expect(idsOf('Generic', ['src', ...data])).toEqual(missing);
});

test('more than two channels need a channel-mask', () => {
  const sound = 'audio/x-raw, format=(string)S8, layout=(string)interleaved, rate=(int)8000, channels=(int)';
  expect(idsOf('Generic', ['src', caps(`${sound}2`), caps(`${sound}3, channel-mask=(bitmask)0x7`)])).toEqual(
    [],
  );
  expect(idsOf('Generic', ['src', caps(`${sound}3`)])).toEqual(['caps::is-missing-field']);
});

test.for([
  ['width=(int)64', 'width=(int)[ 16, 128 ]', '', false],
  ['width=(int)200', 'width=(int)[ 16, 128 ]', '', true],
  ['framerate=(fraction)30/1', 'framerate=(fraction){ 25/1, 30/1 }', '', false],
  ['framerate=(fraction)24/1', 'framerate=(fraction){ 25/1, 30/1 }', '', true],
  ['height=(int)8', 'width=(int)[ 1, 2147483647 ]', '', false],
  ['height=(int)8', 'width=(int)64', '', true],
  ['width=(int)200', 'width=(int)64', 'width=(int)200', false],
])('answering %s before %s, with the filter "%s", is wrong: %s', ([answer, downstream, filter, isWrong]) => {
  const video = (fields) => (fields ? [splitStructure(`video/x-any, ${fields}`)] : []);
  const ids = [];
  checkProxying({ answer: video(answer), downstream: video(downstream), filter: video(filter) }, (id) =>
    ids.push(id),
  );
  expect(ids).toEqual(isWrong ? ['caps::not-proxying-fields'] : []);
});
