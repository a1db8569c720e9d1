import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { frame, gray, open, second } from './helpers.js';

describe('buffers', () => {
  test('come through with their bytes, times and flags', async () => {
    const harness = await open('identity');
    const buffer = { data: Buffer.from('abc'), pts: 2n ** 62n + 1n, dts: 0n, duration: 7n };
    expect(await harness.push({ ...buffer, flags: ['delta-unit', 'discont'] })).toBe('ok');
    await harness.push('');
    expect(await harness.pull()).toEqual({ ...buffer, flags: ['discont', 'delta-unit'], metas: [] });
    expect(await harness.tryPull()).toMatchObject({ data: Buffer.alloc(0), pts: null, flags: [] });
    expect(await harness.tryPull()).toBeUndefined();
  });

  test('are really processed', async () => {
    const inputCaps = 'audio/x-raw,format=S16LE,layout=interleaved,rate=8000,channels=1';
    const harness = await open('volume', { inputCaps });
    await harness.setProperty('volume', 0.5);
    await harness.push(Int16Array.of(1000, -2000));
    expect((await harness.pull()).data).toEqual(Buffer.from(Int16Array.of(500, -1000).buffer));
  });

  test('keep their order and their bytes when pushes are not awaited', async () => {
    const harness = await open('queue ! identity');
    const reused = Buffer.alloc(1);
    const indexes = Array.from({ length: 200 }, (_, index) => index);
    await Promise.all([...indexes.map((index) => harness.push(reused.fill(index))), harness.end()]);
    expect((await harness.pullAll()).map(({ data }) => data[0])).toEqual(indexes);
    await expect(harness.pull()).rejects.toThrow('the stream has ended');
    await expect(harness.push('late')).rejects.toThrow('The input has ended');
  });

  test('are fed from a stream, or from an endless generator until the element has had enough', async () => {
    const texts = async (harness) => (await harness.pullAll()).map(({ data }) => String(data));
    const fromStream = await open('identity');
    await fromStream.feed(Readable.from(['a', 'b']));
    expect(await texts(fromStream)).toEqual(['a', 'b']);

    const fromGenerator = await open('identity eos-after=3');
    await fromGenerator.feed(
      (function* () {
        for (let count = 0; ; count++) yield String(count);
      })(),
    );
    expect(await texts(fromGenerator)).toEqual(['0', '1']);
  });

  test('are pulled from a source, and from a pad that appears at run time', async () => {
    const wave = await (
      await open('audiotestsrc num-buffers=2 samplesperbuffer=100 ! audio/x-raw,format=U8 ! wavenc')
    ).pullAll();
    const decoder = await open('decodebin ! identity');
    await decoder.feed([wave.at(-1).data, ...wave.slice(1, -1).map(({ data }) => data)]);
    expect((await decoder.pullEvent('caps')).fields.format).toBe('U8');
    expect(Buffer.concat((await decoder.pullAll()).map(({ data }) => data))).toHaveLength(200);
  });

  test('end in a sink', async () => {
    const harness = await open('fakesink sync=false');
    await harness.feed(['a', 'b']);
    expect(await harness.getProperty('stats')).toMatch(/rendered\W+guint64\W+2\b/);
    await expect(harness.pull()).rejects.toThrow('has no output');
  });

  test('that nobody pulls hold the element back rather than fill the memory', async () => {
    const harness = await open('identity');
    const large = Buffer.alloc(50 * 1024 * 1024);
    await harness.push(large);
    await harness.push(large);
    const steps = [];
    const third = harness.push(large).then(() => steps.push('pushed'));
    await expect(harness.pullEvent('eos', { timeout: 0 })).rejects.toThrow('Timed out');
    await expect
      .poll(() => harness.pullEvent('eos', { timeout: 0 }).catch(String), { timeout: 120_000 })
      .toContain('The output is full');
    steps.push('pulling');
    await harness.pull();
    await third;
    expect(steps).toEqual(['pulling', 'pushed']);
  });
});

describe('caps', () => {
  test('can change on both sides while data flows', async () => {
    const harness = await open('videoscale', { inputCaps: gray(), outputCaps: gray('10/1', 8) });
    await harness.push(frame(0));
    await harness.setOutputCaps(gray('10/1', 12));
    await harness.push(frame(1));
    await harness.setInputCaps(gray('10/1', 8));
    await harness.feed([Buffer.alloc(64)]);
    expect((await harness.pullAll()).map(({ data }) => data.length)).toEqual([64, 144, 144]);
    const caps = await harness.pullEvent('caps');
    expect(caps).toMatchObject({ name: 'video/x-raw', fields: { width: 8, framerate: '10/1' } });
  });
});

describe('events', () => {
  test('go downstream, after the stream-start, caps and segment that they need', async () => {
    const harness = await open('identity', { inputCaps: 'test/data' });
    const structure = 'note, text="é, \\"x\\"", on=true, big=(guint64)18446744073709551614, list={ 1, 2 }';
    await harness.pushEvent({ type: 'custom-downstream', structure });
    await harness.pushEvent({ type: 'gap', pts: second });
    await harness.pushEvent({ type: 'tag', tags: 'title=Overture' });
    const events = [];
    while (events.length < 6) events.push(await harness.pullEvent());
    expect(events).toMatchObject([
      { type: 'stream-start', fields: { 'group-id': 1 } },
      { type: 'caps', name: 'test/data' },
      { type: 'segment', fields: { format: 'time', start: 0n, stop: null, rate: 1 } },
      { name: 'note', fields: { text: 'é, "x"', on: true, big: 2n ** 64n - 2n, list: '{ 1, 2 }' } },
      { type: 'gap', fields: { timestamp: second, duration: null } },
      { type: 'tag', fields: { taglist: expect.stringContaining('Overture') } },
    ]);
  });

  test('a segment replaces the default one, and a flush starts the stream again', async () => {
    const harness = await open('identity');
    await harness.pushEvent({ type: 'segment', format: 'bytes', start: 5, stop: 9, rate: -2 });
    await harness.feed(['a']);
    await harness.pushEvent({ type: 'flush-start' });
    await harness.pushEvent({ type: 'flush-stop' });
    await harness.feed(['b']);
    expect([await harness.pullEvent('segment'), await harness.pullEvent('segment')]).toMatchObject([
      { fields: { format: 'bytes', start: 5n, stop: 9n, time: 5n, rate: -2 } },
      { fields: { format: 'time', start: 0n } },
    ]);
    expect(await harness.pullAll()).toHaveLength(2);
  });

  test.each([
    [{ type: 'reconfigure' }, {}],
    [
      { type: 'seek', start: second, rate: 2 },
      { cur: second, rate: 2 },
    ],
    [
      { type: 'qos', proportion: 1.5, diff: -3, timestamp: 9 },
      { proportion: 1.5, diff: -3n, timestamp: 9n },
    ],
    [{ type: 'latency', latency: 4 }, { latency: 4n }],
    [{ type: 'custom-upstream', structure: 'GstForceKeyUnit, count=(uint)2' }, { count: 2 }],
  ])('go upstream: $type', async (event, fields) => {
    const harness = await open('identity');
    await harness.push('a');
    expect(await harness.pushUpstreamEvent(event)).toBe(true);
    expect(await harness.pullUpstreamEvent()).toMatchObject({ type: event.type, fields });
  });
});

describe('properties', () => {
  test('are found by the name or the kind of their element', async () => {
    const harness = await open('videorate ! identity name=last', {
      inputCaps: gray(),
      outputCaps: gray('5/1'),
    });
    await harness.setProperty('last::silent', false);
    await harness.setProperty('videorate::drop-only', true);
    await harness.feed([0, 1, 2, 3].map(frame));
    expect(await harness.getProperty('last::silent')).toBe(false);
    expect(await harness.getProperty('videorate::in')).toBe(4);
  });
});

describe('the clock', () => {
  test('holds a push until it is cranked, while the event loop goes on', async () => {
    const harness = await open('identity sync=true');
    const pushed = harness.push({ data: 'a', pts: 3600n * second });
    await expect
      .poll(() => harness.pull({ timeout: 0 }).catch(String), { timeout: 120_000 })
      .toContain('An element waits on the test clock: crank it');
    expect(await harness.crank()).toBe(3600n * second);
    expect(await pushed).toBe('ok');
    expect((await harness.pull()).pts).toBe(3600n * second);
  });

  test('never goes back for a waiter that is late', async () => {
    const harness = await open('queue ! identity sync=true');
    expect(await harness.advanceClock(5n * second)).toBe(5n * second);
    await harness.push({ data: 'a', pts: second });
    expect(await harness.crank()).toBe(5n * second);
  });

  test('lets a live source make one buffer for each crank', async () => {
    const harness = await open('videotestsrc is-live=true', { outputCaps: gray() });
    for (const time of [0n, second / 10n, second / 5n]) {
      expect(await harness.tryPull()).toBeUndefined();
      expect(await harness.crank()).toBe(time);
      expect((await harness.pull()).pts).toBe(time);
    }
  });

  test.each([
    ['a flush', (harness) => harness.pushEvent({ type: 'flush-start' })],
    ['closing', (harness) => harness.close()],
  ])('gives up a waiting push at %s', async (name, interrupt) => {
    const harness = await open('identity sync=true');
    const pushed = harness.push({ data: 'a', pts: second });
    await expect
      .poll(() => harness.pull({ timeout: 0 }).catch(String), { timeout: 120_000 })
      .toContain('crank');
    await interrupt(harness);
    expect(await pushed).toBe('flushing');
  });

  test('can be the system clock, which needs no crank', async () => {
    const harness = await open('identity sync=true', { clock: 'system' });
    expect(await harness.push({ data: 'a', pts: 1000 })).toBe('ok');
    await expect(harness.crank()).rejects.toThrow('The system clock cannot be moved');
  });
});
