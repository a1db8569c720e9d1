import { describe, expect, test } from 'vitest';
import { frames } from '../support/project.js';
import { buffers, expectFailure, paused, playWell } from './play.js';

const pipeline = 'appsrc name=in format=time handle-segment-change=true ! fakesink name=sink async=false';
const end = 'appsrc-eos, target-element-name=in';
const push = (fields) => `appsrc-push, target-element-name=in, ${fields}`;
const producer = `create-sub-pipeline, name=side, desc="${frames()} ! appsink name=out sync=false"`;

describe('appsrc', () => {
  test('appsrc-push sends a slice of a file, with its times, caps and segment', async () => {
    const fields =
      'file-name="$(test_dir)/abc", offset=1, size=2, pts=1.0, dts=0.5, duration=0.25, caps="text/x-raw", segment=[segment, start=1.0, stop=3.0, rate=2.0]';
    const { lines } = await playWell({
      pipeline,
      files: { abc: 'abcd' },
      flows: ['pad=sink:sink, buffers-checksum=raw-text'],
      actions: [push(fields), 'checkpoint', end],
    });
    expect(lines.slice(1)).toEqual([
      'event caps: text/x-raw;',
      expect.stringMatching(/start=0:00:01.0.*stop=0:00:03.0.*rate=2.0/),
      'buffer: content=bc, dts=0:00:00.500000000, pts=0:00:01.000000000, dur=0:00:00.250000000, flags=discont',
      'CHECKPOINT',
      'event eos: (no structure)',
    ]);
  });

  test('appsrc-push makes up zeros and counters', async () => {
    const actions = [push('fill-mode=zero, size=2'), push('fill-mode=counter, size=8, repeat=2'), end];
    const { matching } = await playWell({
      pipeline,
      flows: ['pad=sink:sink, buffers-checksum=raw-hex'],
      actions,
    });
    expect(matching(/content=(0x\w\w 0x\w\w)/)).toEqual(['0x00 0x00', '0x00 0x00', '0x01 0x00']);
  });

  test('a slice beyond the file fails', async () => {
    await expectFailure(
      { pipeline, files: { abc: 'abcd' }, actions: [push('file-name="$(test_dir)/abc", size=5'), end] },
      /has 4 bytes/,
    );
  });

  test('appsrc-push takes samples from an appsink', async () => {
    const { times } = await playWell({
      pipeline,
      flows: [buffers],
      actions: [producer, push('from-appsink=side/out'), push('from-appsink=side/out, pts=7.0'), end],
    });
    expect(times).toEqual([0, 7]);
  });

  test('appsink-forward-to-appsrc passes on every sample, and EOS', async () => {
    const { times, lines } = await playWell({
      pipeline,
      flows: [buffers],
      actions: [producer, 'appsink-forward-to-appsrc, sink=side/out, src=in'],
    });
    expect(times).toEqual([0, 0.1, 0.2]);
    expect(lines.at(-1)).toMatch(/^event eos/);
  });

  test('forward-eos=false leaves the appsrc open', async () => {
    const actions = [
      producer,
      'appsink-forward-to-appsrc, sink=side/out, src=in, forward-eos=false',
      'wait, subpipeline-done=side',
      push('fill-mode=zero, pts=9.0'),
      end,
    ];
    expect((await playWell({ pipeline, flows: [buffers], actions })).times).toEqual([0, 0.1, 0.2, 9]);
  });
});

describe('sub-pipelines', () => {
  const beside = (...actions) => ({
    pipeline: 'fakesrc ! fakesink name=main',
    meta: paused.meta,
    flows: [buffers],
    actions: [...actions, 'stop'],
  });
  const create = (count, scenario = '') =>
    `create-sub-pipeline, name=side, desc="${frames(count)} ! fakesink name=sink sync=true"${scenario}`;

  test('one plays to its end, which wait subpipeline-done waits for', async () => {
    expect((await playWell(beside(create(3), 'wait, subpipeline-done=side'))).times).toEqual([0, 0.1, 0.2]);
  });

  test('one runs its own scenario, and then what run-on-sub-pipeline gives it', async () => {
    const own = ', scenario={[meta, handles-states=true], [pause], [seek, start=1.0, flags=flush]}';
    const { times } = await playWell(
      beside(
        create(-1, own),
        'run-on-sub-pipeline, pipeline-name=side, action=[seek, start=2.0, flags=flush]',
      ),
    );
    expect(times).toEqual([0, 1, 2]);
  });

  test('one takes a scenario file', async () => {
    const files = {
      'side.scenario': 'meta, handles-states=true\npause\nseek, start=4.0, flags=flush\nstop\n',
    };
    expect(
      (
        await playWell({
          ...beside(create(-1, ', scenario="side.scenario"'), 'wait, subpipeline-done=side'),
          files,
        })
      ).times,
    ).toEqual([0, 4]);
  });

  test('an action on one that has ended fails', async () => {
    await expectFailure(
      beside(
        create(1),
        'wait, subpipeline-done=side',
        'run-on-sub-pipeline, pipeline-name=side, action=[pause]',
      ),
      /ended before pause/,
    );
  });

  test('a failure inside one fails the test', async () => {
    const own = ', scenario={[check-properties, src::pattern=red], [stop]}';
    await expectFailure(beside(create(-1, own), 'wait, subpipeline-done=side'), /pattern is smpte/);
  });
});
