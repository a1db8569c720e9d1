import { describe, expect, test } from 'vitest';
import { frame, gray, open, second, sound, soundCaps } from './helpers.js';

describe.each([
  ['upstream', 'output', 'input'],
  ['downstream', 'input', 'output'],
])('a query that goes %s through an element', (way, asking, answering) => {
  const cases = [
    ['latency', {}, { live: true, min: 5n, max: null }],
    ['position', { format: 'bytes' }, { value: 7n }],
    ['duration', { format: 'time' }, { value: null }],
    ['seeking', { format: 'time' }, { seekable: true, start: 1n, stop: second }],
    ['convert', { format: 'bytes', value: 2n, toFormat: 'default' }, { value: 1n }],
    ['caps', { filter: 'a/b; c/d' }, { caps: 'c/d' }],
    ['custom', { structure: 'ask, a=(int)1;' }, { structure: 'ask, a=(int)1, b=(string)two;' }],
  ];
  const downstreamOnly = [
    ['accept-caps', { caps: 'a/b' }, { accepted: false }],
    ['allocation', { caps: 'a/b' }, { metas: ['GstVideoMetaAPI'] }],
    ['drain', {}, {}],
  ];

  test('reaches the test with its question, and brings back the answer', async () => {
    const harness = await open('valve');
    for (const [type, question, answer] of way === 'upstream' ? cases : [...cases, ...downstreamOnly]) {
      let asked;
      harness[answering]().answerQuery(type, async (given) => ((asked = given), answer));
      expect(await harness[asking]().query(type, question), type).toEqual(answer);
      expect(asked, type).toEqual(question);
      harness[answering]().answerQuery(type, () => undefined);
    }
  });
});

test('an element adds its own part to an answer', async () => {
  const harness = await open(
    'queue min-threshold-time=20 max-size-time=100 max-size-buffers=0 max-size-bytes=0',
  );
  expect(await harness.output().query('latency')).toEqual({ live: true, min: 20n, max: null });
  harness.input().answerQuery('latency', { live: true, min: 1000, max: 2000 });
  expect(await harness.output().query('latency')).toEqual({ live: true, min: 1020n, max: 2100n });
  harness.input().answerQuery('latency', null);
  expect(await harness.output().query('latency')).toBeUndefined();
});

test("an element's own queries are answered while it streams", async () => {
  const harness = await open('videoscale', { inputCaps: gray() });
  const asked = [];
  harness.output().answerQuery('caps', { caps: gray('10/1', 8) });
  harness
    .output()
    .answerQuery('allocation', ({ caps }) => (asked.push(caps), { metas: ['GstVideoMetaAPI'] }));
  await harness.push(frame(1));
  expect(await harness.pull()).toMatchObject({ data: Buffer.alloc(64, 1), metas: ['GstVideoMeta'] });
  expect(asked).toEqual([expect.stringContaining('width=(int)8')]);
});

test('a source answers for itself, and nothing answers what nobody knows', async () => {
  const output = (await open('audiotestsrc num-buffers=1', { outputCaps: soundCaps })).output();
  await output.pullAll();
  expect(await output.query('convert', { format: 'default', value: 8000 })).toEqual({ value: second });
  expect(await output.query('custom', { structure: 'unknown' })).toBeUndefined();
});

test.each([
  [() => ({ vlaue: 1 }), /no field "vlaue"/],
  [() => expect(1).toBe(2), /expected 1 to be 2/],
])('an answer that goes wrong fails the harness: %#', async (answer, words) => {
  const harness = await open('identity');
  harness.input().answerQuery('duration', answer);
  await expect(harness.output().query('duration')).rejects.toThrow(words);
  await expect(harness.push(sound(0, 0))).rejects.toThrow('Answering the query "duration" failed');
});

test.each([
  ['query', ['latancy'], /no query "latancy".*latency/],
  ['query', ['position', { format: 'frames' }], 'Use one of time, bytes'],
  ['query', ['accept-caps', { caps: 'a/b, c=[1, 2]' }], 'not fixed'],
  ['query', ['custom', { structure: '=' }], 'GStreamer cannot read "="'],
  ['query', ['drain'], 'only travels downstream'],
  ['answerQuery', ['latency', { min: 1 }], 'live: undefined is not valid'],
  ['answerQuery', ['latency', { live: true, min: -1 }], 'min: -1 is not valid'],
])('%s(%j) is refused, and the harness goes on', async (method, args, message) => {
  const harness = await open('identity');
  await expect((async () => harness.output()[method](...args))()).rejects.toThrow(message);
  expect(await harness.push('a')).toBe('ok');
});
