import { existsSync, linkSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { film, makeMedia, picture, probe, runLinked, sound } from '../support/media.js';
import { createProject, wording } from '../support/project.js';

const ogg = 'application/ogg:video/x-theora:audio/x-vorbis';
const webm = 'video/webm:video/x-vp8:audio/x-vorbis';
const mp4 = 'video/quicktime,variant=iso:video/x-h264,profile=baseline:audio/mpeg,mpegversion=1,layer=3';

function withInput(options = film(), name = 'in.mp4') {
  const project = createProject();
  makeMedia(project, name, options);
  return project;
}

const transcodeTest = (input, output, profile, rest = '') =>
  `meta, tool=gst-validate-transcoding-1.0, args={ "${input}", "${output}", "-o", "${profile}" }${rest}\n`;
const codecs = (project, name) =>
  probe(project, name)
    .streams.map(({ codec_name, width, height }) => (width ? `${codec_name} ${width}x${height}` : codec_name))
    .sort();
const seconds = (project, name) => Number(probe(project, name).format.duration);
const leftovers = (project) => project.list().filter((name) => name.endsWith('.tmp'));

test.each([
  ['ogg', ogg.replace('video/', 'video/x-raw,width=48,height=32->video/'), ['theora 48x32', 'vorbis']],
  ['webm', 'video/webm:video/x-vp8|1:audio/x-raw,rate=16000->audio/x-opus|1', ['opus', 'vp8 96x64']],
  ['mp4', mp4, ['h264 96x64', 'mp3']],
  ['mpegts', 'video/mpegts:video/x-h264:audio/x-ac3', ['ac3', 'h264 96x64']],
  ['flac', 'audio/x-flac', ['flac']],
])('ffprobe confirms a transcode to %s', async (format, profile, expected) => {
  const project = withInput();
  const result = await project.cli(['transcode', 'in.mp4', 'new folder/out', '-o', profile]);
  expect(result.code, result.all).toBe(0);
  expect(probe(project, 'new folder/out').format.format_name).toContain(format);
  expect(codecs(project, 'new folder/out')).toEqual(expected);
  expect(Math.abs(seconds(project, 'new folder/out') - 1)).toBeLessThan(0.25);
  expect(leftovers(project)).toEqual([]);
});

test('a link takes the old command line, and a presence does not wait for a stream that is not there', async () => {
  const project = withInput(sound(), 'in.wav');
  const uris = ['in.wav', 'out.webm'].map((name) => pathToFileURL(project.path(name)).href);
  const args = [...uris, '-r', '-e', '-o', 'video/webm:video/x-vp8|1:audio/x-vorbis|1'];
  expect((await runLinked(project, 'gst-validate-transcoding-1.0', args)).code).toBe(0);
  expect(codecs(project, 'out.webm')).toEqual(['vorbis']);
});

test('presence limits the tracks, and --no-force-reencoding copies what has its format', async () => {
  const project = withInput(`${film().replace(' -c:v', ` ${sound()} -map 0 -map 1 -map 2 -c:v`)}`);
  const profile = 'video/x-matroska:video/x-h264:audio/x-vorbis|1';
  const result = await project.cli([
    'transcode',
    'in.mp4',
    'out.mkv',
    '-o',
    profile,
    '--no-force-reencoding',
  ]);
  expect(result.stdout).toContain('no place for the audio/x-raw stream');
  expect(codecs(project, 'out.mkv')).toEqual(['h264 96x64', 'vorbis']);
  const sizes = (name) =>
    probe(project, name, 'packet=codec_type,size').packets.flatMap((p) =>
      p.codec_type === 'video' ? p.size : [],
    );
  expect(sizes('out.mkv').slice(1)).toEqual(sizes('in.mp4').slice(1));
});

test('a test file takes flows and actions, and stop leaves a whole file that ends there', async () => {
  const project = withInput(film(30));
  const flow =
    ', configs={ "$(validateflow), pad=theoraenc0:sink, logged-event-types={caps}, caps-properties={width}" }';
  const narrow = 'set-restriction, restriction-caps="video/x-raw,width=32,height=16"';
  project.write(
    'a.validatetest',
    `${transcodeTest('in.mp4', 'a.ogv', ogg, flow)}${narrow}\nstop, playback-time=0.3\n`,
  );
  project.write(
    'b.validatetest',
    `${transcodeTest('in.mp4', 'b.webm', webm)}${narrow}, playback-time=0.3\nstop, playback-time=4.0\n`,
  );
  const { tests } = await project.run();
  expect(
    tests.map(({ outcome }) => outcome),
    tests.map(wording).join(),
  ).toEqual(['skipped', 'passed']);
  expect(project.read('a/flow-expectations/log-theoraenc0-sink-expected')).toContain('width=(int)32');
  expect(codecs(project, 'a.ogv')).toEqual(['theora 32x16', 'vorbis']);
  expect(seconds(project, 'a.ogv')).toBeLessThan(15);
  const { frames } = probe(project, 'b.webm', 'frame=width');
  expect([...new Set(frames.flatMap(({ width }) => width ?? []))]).toEqual([96, 32]);
});

test('an output that lost part of a stream, or has another format, fails and does not appear', async () => {
  const project = withInput(film(2), 'in.mkv');
  project.write('old.ogv', 'as it was');
  const tamper = (factory, property, value) =>
    `, configs={ "core, action=set-property, target-element-factory-name=${factory}, property-name=${property}, property-value=${value}" }`;
  project.write(
    'a.validatetest',
    transcodeTest('in.mkv', 'old.ogv', ogg, tamper('videorate', 'rate', '4.0')),
  );
  project.write(
    'b.validatetest',
    transcodeTest('in.mkv', 'b.mkv', 'video/x-matroska:video/x-vp8', tamper('capsfilter', 'caps', 'ANY')),
  );
  const { tests } = await project.run();
  expect(tests.map(({ outcome }) => outcome)).toEqual(['failed', 'failed']);
  expect(wording(tests[0])).toMatch(
    /duration-incorrect: The video lasts 0:00:00\.\d+ in the output, and 0:00:02/,
  );
  expect(wording(tests[1])).toMatch(
    /profile-incorrect: The profile asks for video\/x-vp8, and the output has video\/x-raw/,
  );
  expect(project.read('old.ogv')).toBe('as it was');
  expect([existsSync(project.path('b.mkv')), leftovers(project)]).toEqual([false, []]);
});

test('each mistake is named, and leaves no output', async () => {
  const project = withInput(`${picture()} -c:v libx264`);
  const flac = makeMedia(project, 'cut.flac', sound(4));
  project.write('cut.flac', flac.subarray(0, flac.length / 2));
  project.write('cut.mp4', project.read('in.mp4', null).subarray(0, 2000));
  project.write('text.mp4', 'No film here.\n'.repeat(50));
  const without = (plugin) => `, configs={ "core, action=disable-plugin, plugin-name=${plugin}" }`;
  const cases = [
    ['in.mp4', 'video/webm:video/x-vp8', /"vp8enc" is not installed.*plugins-good/, without('vpx')],
    ['in.mp4', 'video/webm:video/x-vp88', /Did you mean video\/x-vp8/],
    ['in.mp4', 'video/webm:video/x-raw,widht=48->video/x-vp8', /no field "widht". Did you mean "width"/],
    ['in.mp4', 'video/webm:video/x-vp8+nope', /preset "nope"/],
    ['in.mp4', 'video/webm:video/x-h264', /cannot write video\/webm/],
    ['in.mp4', 'video/webm', /no format for a stream/],
    ['in.mp4', 'audio/x-flac', /in.mp4 has no audio/],
    ['cut.mp4', ogg, /cut.mp4 is truncated/],
    ['cut.flac', ogg, /The input says that it lasts 0:00:04/],
    ['text.mp4', ogg, /text.mp4 is not a media file/],
  ];
  cases.forEach(([input, profile, , rest], index) =>
    project.write(`${index}.validatetest`, transcodeTest(input, 'out', profile, rest)),
  );
  const { tests } = await project.run();
  expect(tests.map(wording)).toEqual(cases.map(([, , message]) => expect.stringMatching(message)));
  expect(tests.filter(({ outcome }) => !['error', 'failed'].includes(outcome))).toEqual([]);
  expect([existsSync(project.path('out')), leftovers(project)]).toEqual([false, []]);
});

test('never replaces the input, under any name', async () => {
  const project = createProject({ 'in.mp4': 'the only copy', 'folder/x': '' });
  symlinkSync('in.mp4', project.path('soft'));
  linkSync(project.path('in.mp4'), project.path('hard'));
  for (const output of [pathToFileURL(project.path('in.mp4')).href, 'soft', 'hard']) {
    const result = await project.cli(['transcode', 'in.mp4', output]);
    expect(result).toMatchObject({ code: 18, stdout: expect.stringContaining('would replace the input') });
  }
  expect((await project.cli(['transcode', 'in.mp4', 'folder'])).stdout).toContain('Name a plain file');
  expect(project.read('in.mp4')).toBe('the only copy');
});

test.each([
  ['leaves no output', [], 130],
  ['with -e leaves a whole file', ['-e'], 0],
  ['with -e does so in a worker too', ['-e', '--wrapper', 'env'], 0],
])('shows progress, and Ctrl-C %s', async (_, options, code) => {
  const project = withInput(`${sound(600)} -ar 8000`, 'in.flac');
  project.write('slow.scenario', 'stop, playback-time=500.0\n');
  const args = [
    'transcode',
    'in.flac',
    'out.webm',
    '-o',
    webm,
    '--set-scenario',
    'slow.scenario',
    ...options,
  ];
  const { child, output, done } = project.start(args);
  const isUnderWay = () => /^Transcoding 0:\S+ of 10:00.0 \(\d+%\)/.test(output.stderr);
  await Promise.race([
    done,
    new Promise((resolve) => child.stderr.on('data', () => isUnderWay() && resolve())),
  ]);
  expect(existsSync(project.path('out.webm'))).toBe(false);
  child.kill('SIGINT');
  const result = await done;
  expect([result.code, existsSync(project.path('out.webm')), leftovers(project)], result.all).toEqual([
    code,
    code === 0,
    [],
  ]);
  if (code === 0) expect(seconds(project, 'out.webm')).toBeLessThan(400);
});
