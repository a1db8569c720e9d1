import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { promisedSize } from '../../src/kinds/promised-size.js';
import { film, makeMedia, picture, probe, runLinked, sound } from '../support/media.js';
import { createProject, wording } from '../support/project.js';

const check = (project, ...args) => project.cli(['media-check', ...args]);
const checkTest = (args, meta = '') =>
  `meta, tool=gst-validate-media-check-1.0, args={ ${args.map((word) => JSON.stringify(word)).join(', ')} }${meta}\n`;

async function described() {
  const project = createProject();
  makeMedia(project, 'a.mp4');
  expect((await check(project, 'a.mp4', '--full', '--output-file', 'a.media_info')).code).toBe(0);
  return { project, text: project.read('a.media_info') };
}

test('describes the frames that ffprobe sees, and matches after a move', async () => {
  const { project, text } = await described();
  const video = text.slice(text.indexOf('<stream type="video"'));
  const keyframes = [...video.matchAll(/is-keyframe="(\w+)"/g)].map(([, value]) => value === 'true');
  const { packets } = probe(project, 'a.mp4', 'packet=codec_type,flags');
  expect(keyframes).toEqual(packets.flatMap((p) => (p.codec_type === 'video' ? p.flags.includes('K') : [])));
  expect(text).toMatch(/^<file duration="1000000000" frame-detection="1" .* seekable="true">/);

  renameSync(project.path('a.mp4'), project.path('é #1.mp4'));
  const result = await runLinked(project, 'gst-validate-media-check-1.0', ['é #1.mp4', '-e', 'a.media_info']);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('Test PASSED') });
});

test('a changed byte of the media fails, and can be reviewed and accepted', async () => {
  const { project, text } = await described();
  const bytes = project.read('a.mp4', null);
  const { packets } = probe(project, 'a.mp4', 'packet=codec_type,pos,size');
  const last = packets.findLast(({ codec_type }) => codec_type === 'video');
  bytes[Number(last.pos) + Number(last.size) - 2] ^= 1;
  project.write('a.mp4', bytes);

  const result = await check(project, 'a.mp4', '-e', 'a.media_info');
  expect(result.code).toBe(18);
  expect(result.stdout).toContain('video stream /001: content differs in 1 buffer');
  expect(project.read('a.media_info')).toBe(text);
  expect((await project.cli(['review'])).stdout).toContain('content differs in 1 buffer');
  expect((await project.cli(['accept'])).code).toBe(0);
  expect((await check(project, 'a.mp4', '-e', 'a.media_info')).code).toBe(0);
});

test('each difference is an issue, which a test may expect or excuse', async () => {
  const { project, text } = await described();
  const changes = {
    duration: ['duration="1000000000"', 'duration="1"', 'warning'],
    seekable: ['seekable="true"', 'seekable="false"', 'warning'],
    profile: ['width=(int)96', 'width=(int)98', 'critical'],
    'tag-detection': ['audio-codec=', 'codec=', 'issue'],
    segment: ['base="0"', 'base="1"', 'critical'],
    frames: [/checksum="..../, 'checksum="0000', 'critical'],
  };
  const altered = Object.values(changes).reduce((sum, [from, to]) => sum.replace(from, to), text);
  project.write('all.media_info', altered);
  project.write('two.media_info', text.replace(...changes.duration).replace(...changes.seekable));
  const expecting = ', expected-issues={ "expected-issue, issue-id=file-checking::duration-incorrect" }';
  const excusing =
    ', configs={ "change-issue-severity, issue-id=file-checking::seekable-incorrect, new-severity=ignore" }';
  project.write('all.validatetest', checkTest(['a.mp4', '-e', 'all.media_info']));
  project.write('both.validatetest', checkTest(['a.mp4', '-e', 'two.media_info'], expecting + excusing));
  project.write('one.validatetest', checkTest(['a.mp4', '-e', 'two.media_info'], expecting));
  project.write('same.validatetest', checkTest(['a.mp4', '-e', 'a.media_info'], expecting));
  const { tests } = await project.run();
  expect(tests.map(({ outcome }) => outcome)).toEqual(['failed', 'passed', 'failed', 'failed']);
  expect(
    tests[0].issues.filter(({ id }) => id.startsWith('file-')).map(({ id, level }) => [id, level]),
  ).toEqual(
    Object.entries(changes).map(([name, [, , level]]) => [`file-checking::${name}-incorrect`, level]),
  );
});

test('a test file records its description by the generation rule, and the command does not', async () => {
  const project = createProject({ 't.validatetest': checkTest(['$(test_dir)/a.flac']) });
  makeMedia(project, 'a.flac', sound());
  expect((await project.run(['.'], { env: { CI: '1' } })).test.flows).toMatchObject([{ status: 'missing' }]);
  expect((await project.run()).test.outcome).toBe('skipped');
  expect(project.read('t/flow-expectations/a.flac.media_info')).toMatch(/frame-detection="0"[^]*x-flac/);
  expect((await project.run()).test.outcome).toBe('passed');

  expect((await check(project, 'a.flac', '-e', 'typo')).code).toBe(18);
  expect(existsSync(project.path('typo'))).toBe(false);
  expect((await check(project, 'a.flac')).stdout).toMatch(/^<file [^]*<\/file>\n$/);
});

test('its actions run, also with no frames to describe', async () => {
  const action =
    'check-property, target-element-name=reader, property-name=download, property-value=true\nplay\n';
  const project = createProject({ 't.validatetest': checkTest(['a.mp4'], ', handles-states=true') + action });
  makeMedia(project, 'a.mp4');
  const { test: result } = await project.run();
  expect([result.outcome, wording(result)]).toEqual(['failed', expect.stringContaining('execution-error')]);
});

test('-s takes the frames from the demuxer, and is remembered', async () => {
  const project = createProject();
  makeMedia(project, 'a.ts');
  const count = (text) => text.match(/<frame /g).length;
  await check(project, 'a.ts', '-f', '-s', '-o', 'raw');
  expect(count(project.read('raw'))).toBeLessThan(count((await check(project, 'a.ts', '-f')).stdout));
  expect((await check(project, 'a.ts', '-e', 'raw')).code).toBe(0);
});

test('writes over neither the media nor the expected results', async () => {
  const project = createProject({ 'a.mp4': 'media', stored: 'description' });
  for (const args of [
    ['-o', './a.mp4'],
    ['-u', '-e', 'a.mp4'],
    ['-e', 'stored', '-o', 'stored'],
  ]) {
    expect(await check(project, 'a.mp4', ...args)).toMatchObject({
      code: 18,
      all: expect.stringContaining('would replace'),
    });
  }
  expect([project.read('a.mp4'), project.read('stored')]).toEqual(['media', 'description']);
});

test('a file that cannot be described gets a clear error, and no description', async () => {
  const project = createProject({ 'empty.mp4': '', 'text.mp4': 'No film here.\n'.repeat(50) });
  const reasons = {
    'empty.mp4': 'is empty',
    'gone.mp4': 'does not exist',
    'text.mp4': 'is not a media file',
  };
  for (const [name, options] of [
    ['cut.flac', sound(2)],
    ['cut.mkv', film()],
  ]) {
    const bytes = makeMedia(project, name, options);
    project.write(name, bytes.subarray(0, bytes.length * 0.7));
    reasons[name] = 'is truncated';
  }
  for (const name of Object.keys(reasons)) project.write(`${name}.validatetest`, checkTest([name]));
  const expecting = ', expected-issues={ "expected-issue, issue-id=file-checking::size-incorrect" }';
  project.write('meant.validatetest', checkTest(['cut.mkv'], expecting));
  const { tests } = await project.run();
  for (const [name, reason] of Object.entries(reasons)) {
    const result = tests.find(({ file }) => file.startsWith(name));
    expect([result.outcome, wording(result)]).toEqual(['error', expect.stringMatching(`${name}.*${reason}`)]);
  }
  expect(project.list().filter((name) => name.endsWith('.media_info'))).toEqual([
    'meant/flow-expectations/cut.mkv.media_info',
  ]);
});

test.each([
  ...['mp4', 'mkv', 'ts', 'avi', 'flv'].map((ending) => [ending, `${picture()} -c:v libx264`]),
  ...['wav', 'mp3', 'aac', 'opus'].map((ending) => [ending, sound()]),
  ['mpg', `${picture()} -r 25`],
  ['ac3', `${sound()} -ar 44100`],
  ['flac', sound(0.01)],
  ['png', `${picture()} -frames:v 1`],
])('the headers of a .%s file show when it is cut short', (ending, options) => {
  const project = createProject();
  const bytes = makeMedia(project, `a.${ending}`, options);
  expect(promisedSize(project.path(`a.${ending}`))).toBeLessThanOrEqual(bytes.length);
  const size = Math.floor(bytes.length * 0.6) | 1;
  project.write('cut', bytes.subarray(0, size));
  expect(promisedSize(project.path('cut'))).toBeGreaterThan(size);
});

test('a stream with no id is reported', async () => {
  const project = createProject();
  // MPEG-2 video in an MPEG-1 container changes its caps in the parser, and the discoverer lists both.
  makeMedia(project, 'a.mpg', `${picture()} -r 25 -c:v mpeg2video`);
  expect(await check(project, 'a.mpg')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('file-checking::no-stream-id'),
  });
});

test('--set-media-info holds the input of a decoder against the stored frames, across seeks', async () => {
  const { project, text } = await described();
  const at = text.lastIndexOf('checksum="') + 'checksum="'.length;
  project.write('other.media_info', `${text.slice(0, at)}0000${text.slice(at + 4)}`);
  const pipeline = 'filesrc location=a.mp4 ! decodebin ! video/x-raw ! fakesink';
  const playing = (file, description = pipeline) =>
    `meta, handles-states=true, args={ "${description}", "--set-media-info", "${file}" }\npause\nseek, start=0.6, flags=flush\nplay\n`;
  project.write('1.validatetest', playing('a.media_info'));
  project.write('2.validatetest', playing('other.media_info'));
  project.write('3.validatetest', playing('a.media_info', 'videotestsrc num-buffers=30 ! fakesink'));
  const [same, other, unrelated] = (await project.run()).tests;
  expect([same.outcome, wording(same)]).toEqual(['passed', '']);
  expect(other.issues).toMatchObject([{ id: 'buffer::not-expected-one', level: 'warning', count: 1 }]);
  expect(other.issues[0].details).toMatch(/^Frame 9 .* checksum 0000/);
  expect(wording(unrelated)).toContain('no frame was checked');
  const direct = await project.cli(['--set-media-info', 'other.media_info', pipeline]);
  expect(direct.stdout).toContain('buffer::not-expected-one');
});

const corpus = process.env.VALIDATEFLOW_CORPUS;

describe.runIf(corpus)("gst-validate's own descriptions", () => {
  test('match, and ours have the same frames byte for byte', async () => {
    const project = createProject();
    const names = readdirSync(path.join(corpus, 'media-info'));
    for (const name of names) {
      const media = path.resolve(corpus, 'media/media', path.basename(name, '.media_info'));
      project.write(
        `${name}.validatetest`,
        checkTest([media, '-e', path.resolve(corpus, 'media-info', name)]),
      );
    }
    const { tests } = await project.run(['.'], { env: { CI: '1' } });
    expect(names.length).toBeGreaterThan(0);
    expect(tests.map(({ outcome, flows }) => [outcome, flows[0].status])).toEqual(
      names.map(() => ['passed', 'matched']),
    );
    const framesOf = (file) => readFileSync(file, 'utf8').match(/^ *<(frame|segment) .*/gm);
    for (const { flows } of tests)
      expect(framesOf(flows[0].actualFile)).toEqual(framesOf(flows[0].expectationFile));
  });
});
