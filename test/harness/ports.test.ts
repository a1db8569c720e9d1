// Named inputs and outputs: pads that are there, on request, or still to come.
import { describe, expect, test } from 'vitest';
import { eos, logsOf } from '../streams/helpers.js';
import { frame, gray, open, sound, soundCaps } from './helpers.js';

const firstSamples = (buffers) => buffers.map(({ data }) => data.readInt16LE());
const threeOf = (level) => [0, 1, 2].map((index) => sound(index, level));

async function openMixer(options) {
  const harness = await open('audiomixer', options);
  const add = (name) => harness.addInput(name, { pad: 'sink_%u', caps: soundCaps });
  return { harness, add, left: await add('left'), right: await add('right') };
}

describe('audiomixer', () => {
  test('mixes two requested inputs, each at the volume of its pad', async () => {
    const { harness, left, right } = await openMixer();
    await left.setProperty('volume', 0.5);
    await harness.setProperty('audiomixer.sink_1::volume', 2);
    expect([
      await harness.getProperty('audiomixer:sink_0::volume'),
      await right.getProperty('volume'),
    ]).toEqual([0.5, 2]);
    await Promise.all([left.feed(threeOf(100)), harness.input('right').feed(threeOf(1000))]);
    expect(firstSamples(await harness.pullAll())).toEqual([2050, 2050, 2050]);
  });

  test('takes and loses an input while it plays', async () => {
    const { harness, add, left, right } = await openMixer();
    const mix = async (index, inputs) => {
      await Promise.all(inputs.map((input, place) => input.push(sound(index, 10 ** place))));
      return (await harness.pull()).data.readInt16LE();
    };
    expect(await mix(0, [left, right])).toBe(11);
    const third = await add('third');
    expect(await mix(1, [left, right, third])).toBe(111);
    await right.remove();
    expect(await mix(2, [left, third])).toBe(11);
    await expect(right.push(sound(3, 1))).rejects.toThrow('"right" was removed');
    await expect(harness.getProperty('audiomixer.sink_1::volume')).rejects.toThrow('no pad "sink_1"');
    await harness.end();
  });

  test('is recorded by the names of its inputs, which are streams of one group', async () => {
    const logs = await logsOf(async (flow) => {
      const { harness, left, right } = await openMixer();
      for (const pad of ['left', 'right']) harness.record(flow, pad, { pad });
      await Promise.all([left.push(sound(0, 1)), right.push(sound(0, 2))]);
      await harness.end();
    }, {});
    for (const name of ['left', 'right']) {
      expect(logs[name][0]).toContain('group-id=(uint)1;');
      expect(logs[name].slice(-2)).toEqual([expect.stringMatching(/^buffer: checksum/), eos]);
    }
  });
});

test('tee gives each requested output all that it gets', async () => {
  const harness = await open('tee');
  const outputs = [await harness.addOutput('src_7'), await harness.addOutput('other', { pad: 'src_%u' })];
  await harness.feed(['a', 'b']);
  for (const output of outputs)
    expect((await output.pullAll()).map(({ data }) => String(data))).toEqual(['a', 'b']);
  await expect(harness.pull()).rejects.toThrow("Say which output you mean, as in harness.output('src_7')");
});

test('a pad that is there can be named, also the one that the harness took', async () => {
  const harness = await open('identity name=a  identity name=b');
  const [first, second] = [
    await harness.addInput('first', { pad: 'a:sink' }),
    await harness.addInput('b:sink'),
  ];
  const other = await harness.addOutput('other', { pad: 'a:src' });
  await Promise.all([first.push('1'), harness.push('2'), second.push('3')]);
  const pulled = [await other.pull(), await other.pull(), await harness.pull()];
  expect(pulled.map(({ data }) => String(data))).toEqual(['1', '2', '3']);
  const starts = [await other.pullEvent('stream-start'), await harness.pullEvent('stream-start')];
  expect(starts.map(({ fields }) => fields['stream-id'])).toEqual(['harness', 'harness/b:sink']);
});

describe('matroskademux', () => {
  async function movie() {
    const muxer = await open('matroskamux streamable=true');
    const video = await muxer.addInput('video_0', { caps: gray() });
    const audio = await muxer.addInput('audio_0', { caps: soundCaps });
    await Promise.all([video.feed([frame(0), frame(1)]), audio.feed(threeOf(7))]);
    return (await muxer.pullAll()).map(({ data }) => data);
  }

  test('gives each output all of its stream, from a pad that appears later', async () => {
    const harness = await open('matroskademux');
    const video = await harness.addOutput('video', { pad: 'video_%u' });
    const audio = await harness.addOutput('audio_0');
    await expect(video.getProperty('name')).rejects.toThrow('has made no pad "video_%u"');
    await harness.feed(await movie());
    expect((await video.pullAll()).map(({ data }) => data)).toEqual([frame(0).data, frame(1).data]);
    expect(firstSamples(await audio.pullAll())).toEqual([7, 7, 7]);
    expect([(await audio.pullEvent('caps')).name, await video.getProperty('name')]).toEqual([
      'audio/x-raw',
      'video_0',
    ]);
  });

  test('behind decodebin, has its pads told apart by their caps', async () => {
    const harness = await open('decodebin');
    const audio = await harness.addOutput('audio', { pad: 'src_%u', caps: 'audio/x-raw' });
    const video = await harness.addOutput('video', { pad: 'src_%u', caps: 'video/x-raw' });
    await harness.pushEvent({ type: 'segment', format: 'bytes' });
    await harness.feed(await movie());
    expect([(await audio.pullAll()).length, (await video.pullAll()).length]).toEqual([3, 2]);
  });

  test('names a pad that never appears, and its log is not recorded', async () => {
    const missing = 'has made no pad "video_1" that fits. It has video_0, audio_0.';
    const recording = logsOf(async (flow) => {
      const harness = await open('matroskademux');
      await harness.addOutput('audio_0');
      const video = await harness.addOutput('video_1');
      harness.record(flow, 'video', { pad: 'video_1' });
      await expect(video.pull({ timeout: 1 })).rejects.toThrow(/at "video_1".*It has no source pad/);
      await expect(harness.feed(await movie())).rejects.toThrow(missing);
      await expect(video.pullAll()).rejects.toThrow(missing);
      await harness.close();
    });
    await expect(recording).rejects.toThrow('Nothing was logged at video');
  });
});

test.each([
  ['addInput', ['left'], /no sink pad "left". Use one of: .*mix:sink_%u/],
  ['addInput', ['input', { pad: 'sink_%u' }], 'already has a "input"'],
  ['addInput', ['funnelpad0'], '"funnelpad0" is linked already'],
  ['addInput', ['a', { pad: 'sink_%u', caps: 'a/b, c=[1, 2]' }], 'are not fixed'],
  ['addInput', ['a', { pads: 'sink_%u' }], /no field "pads".*pad/],
  ['addInput', ['a', { pad: 'mux:sink_%u' }], /no element "mux".*mix/],
  ['addOutput', ['src_%u'], /Several elements.*as in second:src_%u/],
  ['input', ['output'], 'There is no input "output"'],
  ['setProperty', ['second.sink::nmae', 'a'], /no property "nmae".*name/],
])('%s(%j) is refused, and the harness goes on', async (method, args, message) => {
  const harness = await open('identity ! funnel name=mix ! tee ! tee name=second ! identity');
  await expect((async () => harness[method](...args))()).rejects.toThrow(message);
  expect(await harness.push('a')).toBe('ok');
});
