// Each workload sets itself up in a folder, and gives its contenders and its targets.
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { application } from './application.js';
import { bare, corpus, here, node, peer, validateflow } from './contenders.js';
import { device } from './device.js';
import { everyCheck } from './every-check.js';
import { launcher } from './launcher.js';
import { runOnce } from './measure.js';
import { pictureWorkloads } from './pictures.js';
import { tappedStreams } from './tapped-streams.js';
import { timelines } from './timelines.js';
import { mediaSuite } from './media-suite.js';

const audio = (count, properties = '') =>
  `audiotestsrc wave=silence num-buffers=${count} samplesperbuffer=64${properties} ! fakesink name=sink`;
const video = (count, size) =>
  `videotestsrc pattern=black num-buffers=${count} ! video/x-raw,format=I420,${size} ! fakesink name=sink`;

function writeTest(folder, pipeline, options, name = 'test') {
  const file = path.join(folder, `${name}.validatetest`);
  writeFileSync(file, `meta, args={"${pipeline}"}, configs={"$(validateflow), pad=sink:sink, ${options}"}\n`);
  return file;
}

/** Records the expectation that both tools then check against. */
function checking(folder, pipeline, options) {
  const file = writeTest(folder, pipeline, options);
  runOnce(validateflow('-u', file));
  return {
    validateflow: { ...validateflow(file), output: /^1 passed/m },
    'gst-validate': peer && { command: peer, args: ['-m', '--set-test-file', file], output: /--> OK/ },
  };
}

const tiny = video(3, 'width=64,height=48');

const launcherOf = (folder, tests, output) =>
  launcher(
    folder,
    [`manager.add_generators(GstValidateSimpleTestsGenerator("bench", manager, ${JSON.stringify(tests)}))`],
    output,
  );

/** A folder of `count` equal tests, run two at a time. The limit runs the bare pipeline as often. */
function copies(folder, count, pipeline, options) {
  for (let index = 0; index < count; index++) writeTest(folder, pipeline, options, `test-${index}`);
  runOnce(validateflow('-u', folder));
  return {
    validateflow: { ...validateflow('-j', '2', folder), output: new RegExp(`^${count} passed`, 'm') },
    limit: { command: 'sh', args: ['-c', `seq ${count} | xargs -P 2 -I % gst-launch-1.0 -q ${pipeline}`] },
  };
}

const newerThanPeer = [
  'appsrc-generated-buffers',
  'audio-meta',
  'bracket-configs',
  'checksum-raw-text',
  'ignored-caps-fields',
  'upstream-events',
];

/**
 * A target is the most that validateflow may take, as a multiple of each other contender. One in `addedTargets`
 * compares only what the two add to the time of `limit`.
 */
export const workloads = {
  buffers: {
    title: '1,000,000 small buffers',
    targets: { limit: 1.2, 'gst-validate': 0.25 },
    setUp: (folder) => ({ ...checking(folder, audio(1e6), 'record-buffers=true'), limit: bare(audio(1e6)) }),
  },
  checksums: {
    title: 'The same, with SHA-1',
    targets: { 'gst-validate': 0.26 },
    setUp: (folder) => ({
      ...checking(folder, audio(1e6), 'buffers-checksum=sha1'),
      limit: bare(audio(1e6)),
    }),
  },
  video: {
    title: '600 frames of 1080p, SHA-1',
    targets: { limit: 1.2, 'gst-validate': 0.24 },
    setUp: (folder) => ({
      ...checking(folder, video(600, 'width=1920,height=1080'), 'buffers-checksum=sha1'),
      limit: node(here('hash-frames.js')),
    }),
  },
  application,
  checks: everyCheck,
  ...pictureWorkloads,
  device,
  media: mediaSuite,
  suite: {
    title: '26 corpus tests, 2 jobs',
    targets: { 'gst-validate': 1 },
    missing: corpus ? undefined : 'VALIDATEFLOW_CORPUS is not set',
    setUp(folder) {
      const tests = path.join(folder, 'tests');
      cpSync(path.join(corpus, 'recorded'), tests, { recursive: true });
      for (const name of newerThanPeer) rmSync(path.join(tests, `${name}.validatetest`));
      const count = readdirSync(tests).filter((name) => name.endsWith('.validatetest')).length;
      return {
        validateflow: { ...validateflow('-j', '2', tests), output: new RegExp(`^${count} passed`, 'm') },
        'gst-validate': launcherOf(folder, tests, /Passed: 2[56]/),
      };
    },
  },
  hundred: {
    title: '100 tests of three frames, 2 jobs',
    targets: { limit: 1.05, 'gst-validate': 0.5 },
    setUp: (folder, newFolder) => ({
      ...copies(folder, 100, tiny, 'buffers-checksum=sha1'),
      'gst-validate': launcherOf(newFolder(), folder, /Passed: 100/),
    }),
  },
  thousand: {
    title: '1,000 such tests',
    rounds: 3,
    targets: { 'a tenth': 11 },
    setUp: (folder, newFolder) => ({
      validateflow: copies(folder, 1000, tiny, 'buffers-checksum=sha1').validateflow,
      'a tenth': copies(newFolder(), 100, tiny, 'buffers-checksum=sha1').validateflow,
    }),
  },
  pair: {
    title: 'Two tests of 1,000,000 small buffers, 2 jobs',
    targets: {},
    setUp: (folder) => copies(folder, 2, audio(1e6), 'record-buffers=true'),
  },
  start: {
    title: 'One test of three frames',
    rounds: 21,
    targets: { limit: 1.6 },
    setUp(folder) {
      const limit = {
        command: 'sh',
        args: ['-c', `"$0" -e 0 && gst-launch-1.0 -q ${tiny}`, process.execPath],
      };
      return { ...checking(folder, tiny, 'buffers-checksum=sha1'), limit };
    },
  },
  timelines,
  long: {
    title: '10,000,000 small buffers',
    rounds: 3,
    targets: { 'a tenth': 11 },
    setUp: (folder, newFolder) => ({
      validateflow: checking(folder, audio(1e7), 'record-buffers=true').validateflow,
      limit: bare(audio(1e7)),
      'a tenth': checking(newFolder(), audio(1e6), 'record-buffers=true').validateflow,
    }),
  },
  failing: {
    title: '10,000,000, every line differs',
    rounds: 1,
    targets: { 'a tenth': 11 },
    setUp(folder, newFolder) {
      const shifted = (place, count) => {
        checking(place, audio(count), 'record-buffers=true');
        const file = writeTest(place, audio(count, ' timestamp-offset=1000000'), 'record-buffers=true');
        return { ...validateflow(file), code: 18, output: /pts \+1 ms/ };
      };
      return { validateflow: shifted(folder, 1e7), 'a tenth': shifted(newFolder(), 1e6) };
    },
  },
  ...tappedStreams,
};
