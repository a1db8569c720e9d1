import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject, wording } from '../support/project.js';
import { expectFailure, paused, play, playWell } from './play.js';

const media = createProject(
  {
    'subs/two.mkv.en.srt':
      '1\n00:00:00,000 --> 00:00:09,000\nHello\n\n2\n00:00:10,000 --> 00:00:11,000\nThere\n\n'.repeat(4),
  },
  afterAll,
);
const file = media.path('two.mkv');

/** A video track, and audio tracks that their rates tell apart. */
beforeAll(() => {
  const audio = (rate) =>
    `audiotestsrc num-buffers=600 samplesperbuffer=${rate / 10} ! audio/x-raw,rate=${rate},channels=1 ! vorbisenc ! queue ! mux.`;
  const video =
    'videotestsrc num-buffers=600 ! video/x-raw,width=32,height=32,framerate=10/1 ! vp8enc deadline=1 ! queue ! mux.';
  execFileSync(
    'gst-launch-1.0',
    `-q matroskamux name=mux ! filesink location=${file} ${video} ${audio(8000)} ${audio(16000)}`.split(' '),
  );
});

const player = (name) =>
  `${name} name=player uri=file://${file} video-sink="fakesink sync=true" audio-sink="fakesink name=sink sync=true"`;
const caps = 'pad=sink:sink, logged-event-types={caps}, caps-properties={rate}';
const rates = ({ matching }) => [...new Set(matching(/rate=\(int\)(\d+)/))].map(Number);

describe('switch-track', () => {
  test('in playbin, by step and by number', async () => {
    const switching = (...actions) =>
      playWell({ pipeline: player('playbin'), flows: [caps], actions: [...actions, 'stop'] });
    const current = (index) => `check-properties, player::current-audio=${index}`;
    expect(rates(await switching('switch-track', 'seek, start=0.0, flags=flush'))).toHaveLength(2);
    await switching('switch-track, index=1', 'seek, start=0.0, flags=flush', current(1));
  });

  test('in playbin, turning a type off', async () => {
    const actions = [
      'set-properties, player::flags=audio+text',
      'switch-track, type=text, disable=true',
      'check-properties, player::flags=audio',
      'stop',
    ];
    await playWell({ ...paused, pipeline: player('playbin'), actions });
  });

  test('in playbin3', async () => {
    const actions = ['switch-track, type=audio, index="+1"', 'seek, start=0.0, flags=flush', 'stop'];
    expect(rates(await playWell({ pipeline: player('playbin3'), flows: [caps], actions })).sort()).toEqual([
      16000, 8000,
    ]);
  });

  test('in an input-selector', async () => {
    const input = (rate, pad) => `audiotestsrc is-live=true ! audio/x-raw,rate=${rate} ! choose.sink_${pad}`;
    const pipeline = `input-selector name=choose sync-streams=false ! fakesink name=sink ${input(8000, 0)} ${input(16000, 1)}`;
    const reaches = (index) => [
      `switch-track, index=${index}`,
      `check-properties, choose::active-pad::name=sink_${index}`,
    ];
    await playWell({ pipeline, actions: [...reaches(1), ...reaches(0), 'stop'] });
    await expectFailure(
      { pipeline, actions: ['switch-track, index=2', 'stop'] },
      /no audio track 2: the stream has 2/,
    );
  });
});

describe('select-streams', () => {
  const selecting = (fields) => ({
    ...paused,
    pipeline: player('playbin3'),
    flows: [caps],
    actions: [`select-streams, ${fields}`, 'pause', 'stop'],
  });

  test('each index gives its own stream', async () => {
    const chosen = [];
    for (const index of [1, 2])
      chosen.push(...rates(await playWell(selecting(`indexes=<0, ${index}>, n-calls=0`))));
    expect(chosen.sort()).toEqual([16000, 8000]);
  });

  test('too high an index fails, and so do too few collections', async () => {
    await expectFailure(selecting('indexes=<7>'), /3 streams, too few/);
    await expectFailure(selecting('indexes=<0, 1>, n-calls=9'), /n-calls asks for 9/);
  });
});

test('set-subtitle gives playbin the file beside the media', async () => {
  const pipeline = `${player('playbin')} text-sink="fakesink name=words"`;
  const actions = [
    'set-subtitle, subtitle-file=".en.srt", subtitle-dir=subs',
    'play',
    'stop, playback-time=0.1',
  ];
  const { lines } = await playWell({
    ...paused,
    pipeline,
    flows: ['pad=words:sink, buffers-checksum=raw-text'],
    actions,
  });
  expect(lines.join()).toContain('content=Hello');
});

describe('the registry', () => {
  const decoding = (...actions) => ({
    pipeline: 'videotestsrc num-buffers=1 ! jpegenc ! decodebin ! fakesink',
    actions,
  });
  const noDecoder = ['set-rank, name=jpeg, rank=none', 'set-rank, name=libav, rank=0, optional=true'];

  test('set-rank and set-feature-rank decide which elements are chosen', async () => {
    await playWell(decoding());
    await expectFailure(decoding(...noDecoder), /plug-in/, 'runtime::missing-plugin');
    await playWell(decoding(...noDecoder, 'set-feature-rank, feature-name=jpegdec, rank=primary'));
  });

  test('features-rank in meta does the same', async () => {
    const meta = 'features-rank={[mandatory, jpegdec=0], [optional, avdec_mjpeg=0, nothing=1]}';
    await expectFailure({ ...decoding(), meta }, /plug-in/, 'runtime::missing-plugin');
  });

  test.for([
    'remove-feature, name=jpegenc',
    'remove-feature, name=jpeg',
    'disable-plugin, plugin-name=jpeg, as-config=true',
  ])('%s hides the element', async (action) => {
    expect(wording((await play(decoding(action))).test)).toContain('"jpegenc" is not installed');
  });

  test('disable-plugin takes effect in its turn', async () => {
    const actions = [
      'disable-plugin, plugin-name=jpeg',
      'create-sub-pipeline, desc="fakesrc ! jpegdec ! fakesink"',
      'stop',
    ];
    await expectFailure({ ...paused, actions }, /"jpegdec" is not installed/);
  });

  test('a missing plugin skips the test where fail-on-missing-plugin is off', async () => {
    const parts = decoding(...noDecoder);
    const { test: result } = await playWell({
      ...parts,
      env: { GST_VALIDATE_CONFIG: 'core, fail-on-missing-plugin=false' },
    });
    expect(result.outcome).toBe('skipped');
    const failingFirst = {
      ...decoding(...noDecoder, 'check-position, expected-position=1.0', 'play'),
      meta: paused.meta,
    };
    await expectFailure(
      { ...failingFirst, env: { GST_VALIDATE_CONFIG: 'core, fail-on-missing-plugin=false' } },
      /position/,
    );
  });
});
