// Debian's arm64 GStreamer with its base and good plugins, under qemu.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { commandLine, exportedHost } from '../support/device.js';
import { testFile, wording } from '../support/project.js';
import { copyOfCorpus, installed, notPassed, platformsOf } from './installed.js';

const emulated = (program) => [
  'env',
  // The system cannot start GStreamer's scanner of plugins by itself.
  'GST_REGISTRY_FORK=no',
  `GST_REGISTRY=${installed('arm64/registry.bin')}`,
  `GST_PLUGIN_SYSTEM_PATH=${installed('arm64/usr/lib/aarch64-linux-gnu/gstreamer-1.0')}`,
  ...['qemu-aarch64', '-L', installed('arm64'), program],
];
const onArm = ['--timeout', '300', '--host', commandLine(emulated(exportedHost('--arch', 'arm64')))];

/** They need gst-plugins-bad. */
const leftOut = ['recorded/buffer-metas', 'recorded/same-name-twice'];

/** Codecs are where another architecture might give other bytes. None of these does. */
const mediaTests = [
  ...[
    'decode-flac',
    'decode-mjpeg-pcm-avi-video',
    'decode-png',
    'decode-theora',
    'decode-vp8-vorbis-webm-video',
  ],
  ...['encode-alaw-rtp', 'encode-jpeg', 'encode-png', 'encode-wav'],
  ...['demux-h264-aac-mp4-video', 'seek-wav-accurate', 'seek-webm-reverse'],
].map((name) => `media/${name}`);

test('the corpus gives the logs that it gives on x86-64', async () => {
  const project = copyOfCorpus(['recorded', 'media']);
  const isChosen = (name) =>
    name.startsWith('recorded/') ? !leftOut.includes(name) : mediaTests.includes(name);
  const files = project
    .list()
    .filter((file) => file.endsWith('.validatetest') && isChosen(file.split('.')[0]));
  const result = await project.run([...onArm, ...files], { env: { CI: 'true' } });
  expect(notPassed(result)).toEqual([]);
  expect(result.tests).toHaveLength(30 + mediaTests.length);
  expect(platformsOf(result)).toEqual(['1.22.0 aarch64']);
});

// arm64 rounds a multiplication and an addition once, where x86-64 rounds twice.
test('decoded Vorbis differs from that of x86-64, just as it does with gst-launch-1.0', async () => {
  const project = copyOfCorpus(['media']);
  const decoding =
    'filesrc location=media/media/vp8-vorbis.webm ! matroskademux ! audio/x-vorbis ! vorbisdec';
  function launched(folder, [program, ...args]) {
    project.write(`${folder}/0000`, '');
    const pipeline = `${decoding} ! multifilesink location=${folder}/%04d`;
    execFileSync(program, [...args, '-q', ...pipeline.split(' ')], { cwd: project.dir });
    return project.list(folder).map((file) =>
      createHash('md5')
        .update(project.read(`${folder}/${file}`, null))
        .digest('hex'),
    );
  }
  const there = launched('there', emulated(installed('arm64/usr/bin/gst-launch-1.0')));
  const here = launched('here', ['gst-launch-1.0']);
  expect(there).toHaveLength(here.length);
  expect(there).not.toEqual(here);

  project.write(
    'a.validatetest',
    testFile({
      pipeline: `${decoding} ! fakesink name=sink`,
      flows: ['pad=sink:sink, buffers-checksum=md5'],
    }),
  );
  const { test: recording } = await project.run([...onArm, 'a.validatetest']);
  expect(recording.outcome, wording(recording)).toBe('skipped');
  expect(project.read('a/flow-expectations/log-sink-sink-expected').match(/(?<=checksum=)\w+/g)).toEqual(
    there,
  );
});
