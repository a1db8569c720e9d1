// What it costs to check pictures: visible checksums, and reference frames under a limit.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { validateflow } from './contenders.js';
import { runOnce } from './measure.js';

function writeTest(folder, source, options) {
  const file = path.join(folder, 'test.validatetest');
  const flow = `$(validateflow), pad=sink:sink, ${options}`;
  writeFileSync(file, `meta, args={"${source} ! fakesink name=sink"}, configs={"${flow}"}\n`);
  return file;
}

/** Records what `before` gives, and returns the contender that checks `after` against it. */
function checking(folder, options, before, after = before) {
  runOnce(validateflow('-u', writeTest(folder, before, options)));
  return { ...validateflow(writeTest(folder, after, options)), output: /^1 passed/m };
}

const frames = (count, size, pattern) =>
  `videotestsrc pattern=${pattern} num-buffers=${count} ! video/x-raw,format=I420,${size}`;

/** Colour bars with a corner of noise. Each brightness gives other frames. */
const bars = (count, brightness) =>
  `${frames(count, 'width=1280,height=720', 'smpte')} ! videobalance brightness=${brightness}`;

const underLimit = (folder, count) => checking(folder, 'min-ssim=0.5', bars(count, 0.01), bars(count, 0.02));

const picturesIn = (folder) =>
  path.join(folder, 'test/flow-expectations/log-sink-sink-expected.media/frame-%06d.png');

function visible(width) {
  const source = frames(600, `width=${width},height=1080`, 'black');
  return {
    title: `600 frames of ${width}x1080, SHA-1 of the visible bytes`,
    targets: { 'whole frames': 1.15 },
    setUp: (folder, newFolder) => ({
      validateflow: checking(folder, 'buffers-checksum=sha1, checksum-content=visible', source),
      'whole frames': checking(newFolder(), 'buffers-checksum=sha1', source),
    }),
  };
}

export const pictureWorkloads = {
  visible: visible(1920),
  // Each row has padding, and is hashed by itself.
  padded: visible(1918),
  ssim: {
    title: '300 differing frames of 720p, min-ssim',
    missing: spawnSync('ffmpeg', ['-version']).error && 'FFmpeg is not installed',
    rounds: 3,
    targets: { FFmpeg: 2 },
    setUp(folder, newFolder) {
      const other = newFolder();
      checking(other, 'reference-media=true', bars(300, 0.02));
      const inputs = [folder, other].flatMap((each) => ['-i', picturesIn(each)]);
      return {
        validateflow: underLimit(folder, 300),
        FFmpeg: {
          command: 'ffmpeg',
          args: [...inputs, '-lavfi', 'ssim', '-f', 'null', '-'],
          output: /All:0\./,
        },
      };
    },
  },
  'long-ssim': {
    title: '3,000 differing frames of 720p, min-ssim',
    rounds: 1,
    targets: {},
    setUp: (folder, newFolder) => ({
      validateflow: underLimit(folder, 3000),
      'a tenth': underLimit(newFolder(), 300),
    }),
  },
};
