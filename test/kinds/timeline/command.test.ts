import { execFileSync } from 'node:child_process';
import { mkdirSync, realpathSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mayMount, withMounts } from '../../support/mounts.js';
import { command, createProject, start, testFile } from '../../support/project.js';
import {
  checksums,
  clipsIn,
  makeMedia,
  sink,
  smallVideo,
  testClip,
  timelineTest,
  videoOnly,
} from './helpers.js';

const small = ['--video-caps', smallVideo];
const red = ['+test-clip', 'red', 'duration=0.3'];

function probe(file) {
  const entries = 'format=duration,format_name:stream=codec_name,width';
  const { format, streams } = JSON.parse(
    execFileSync('ffprobe', ['-v', 'error', '-of', 'json', '-show_entries', entries, file]),
  );
  return {
    seconds: Number(format.duration),
    format: format.format_name,
    codecs: streams.map((each) => each.codec_name).sort(),
  };
}

function projectWithMedia(files) {
  const project = createProject(files);
  makeMedia(project.path('clip.mkv'), 2);
  const ges = (...args) => project.cli(['ges', ...args]);
  const gesWell = async (...args) => {
    const result = await ges(...args);
    expect(result.code, result.all).toBe(0);
    return result;
  };
  return {
    ...project,
    ges,
    gesWell,
    ownFiles: () => project.list().filter((name) => !name.startsWith('logs/')),
  };
}

test.for([
  ['out.webm', [], /webm/, ['vorbis', 'vp8']],
  ['out.mp4', [], /mp4/, ['aac', 'h264']],
  ['out.bin', ['-f', 'video/x-matroska:image/jpeg:audio/x-opus'], /matroska/, ['mjpeg', 'opus']],
])('a clip with an effect, followed by a title, renders to %s', async ([name, options, format, codecs]) => {
  const project = projectWithMedia();
  const timeline = [
    '+clip',
    'clip.mkv',
    'inpoint=0.5',
    'duration=1.0',
    '+effect',
    'agingtv',
    '+title',
    '100% "done"? #1 \\',
    'duration=0.5',
  ];
  await project.gesWell(...timeline, ...small, '-o', name, ...options);
  expect(probe(project.path(name))).toEqual({
    seconds: expect.closeTo(1.5, 1),
    format: expect.stringMatching(format),
    codecs,
  });
  expect(project.ownFiles()).toEqual(['clip.mkv', name]);
});

test('a render shows its progress, and one that is interrupted leaves the old file', async () => {
  const project = projectWithMedia({ 'out.ogv': 'old' });
  const { child, output, done } = project.start([
    'ges',
    '+test-clip',
    'snow',
    'duration=36000.0',
    ...videoOnly,
    '-o',
    'out.ogv',
  ]);
  await new Promise((resolve) => {
    child.stderr.on('data', () => /Rendering .* of 600:00.0 \(\d+%\)/.test(output.stderr) && resolve());
    done.then(resolve);
  });
  expect(project.read('out.ogv')).toBe('old');
  child.kill('SIGINT');
  expect((await done).code, output.stderr).toBe(130);
  expect([project.ownFiles(), project.read('out.ogv')]).toEqual([['clip.mkv', 'out.ogv'], 'old']);
});

test('a saved project loads again and gives the same log', async () => {
  const project = projectWithMedia();
  const recording = [...sink, '--set-configs', `validateflow, ${checksums}`];
  const timeline = [
    '+clip',
    'clip.mkv',
    'i=0.5',
    'd=0.5',
    '+effect',
    'videoflip',
    'set-method',
    'rotate-180',
    ...red,
    'set-posx',
    '-9',
  ];
  expect(
    (await project.gesWell(...timeline, ...videoOnly, ...recording, '--save', 'p.xges')).stdout,
  ).toContain('SKIP wrote');
  expect(project.read('log-sink-sink-expected').match(/^buffer/gm).length).toBeGreaterThanOrEqual(8);
  expect((await project.gesWell('--load', 'p.xges', ...recording)).stdout).not.toContain('SKIP');

  mkdirSync(project.path('moved/deep'), { recursive: true });
  renameSync(project.path('clip.mkv'), project.path('moved/deep/clip.mkv'));
  expect((await project.ges('--load', 'p.xges', ...recording)).stdout).toMatch(/cannot be loaded.*clip.mkv/);
  await project.gesWell('--load', 'p.xges', ...recording, '-r', 'moved');

  project.write('p.xges', project.read('p.xges').replace('posx=(int)-9', 'posx=(int)9'));
  expect((await project.ges('--load', 'p.xges', ...recording, '-p', 'moved/deep')).stdout).toMatch(
    /the clip is "testclip0"/,
  );
});

test('a scenario brings its options, and its edits are saved unless it fails', async () => {
  const scenario = (...actions) =>
    ['meta, handles-states=true, ges-options={--track-types, video}', ...actions, 'stop'].join('\n');
  const project = projectWithMedia({
    'good.scenario': scenario(testClip('added')),
    'bad.scenario': scenario('remove-clip, name=added', 'remove-clip, name=other'),
  });
  await project.gesWell(...red, 'name=first', '--save-only', 'p.xges');
  await project.gesWell('-m', '-l', 'p.xges', '-s', '+r', '--set-scenario', 'good.scenario');
  expect((await project.ges('-m', '-l', 'p.xges', '-s', '+r', '--set-scenario', 'bad.scenario')).code).toBe(
    18,
  );
  expect(clipsIn(project.read('p.xges'))).toEqual({ first: '0 0+0.3@0', added: '0 0.3+1@0' });
  expect(project.read('p.xges').match(/<track /g)).toHaveLength(1);
});

test('a project with keyframes can be a clip of another, which may embed it', async () => {
  const project = projectWithMedia();
  await project.gesWell(
    ...red,
    '+keyframes',
    'alpha',
    '0=0',
    '0.3=1',
    ...videoOnly,
    '--save-only',
    'inner.xges',
  );
  await project.gesWell('+clip', 'inner.xges', ...videoOnly, '--embed-nesteds', '--save-only', 'outer.xges');
  expect(project.read('outer.xges')).toMatch(/<ges .*<ges .*property='alpha'[^>]* 0:0 +300000000:1 /s);
});

test('a project renders with its own profile, which saving keeps', async () => {
  const project = projectWithMedia();
  await project.gesWell(...red, ...videoOnly, '--save-only', 'p.xges');
  const profile = `<encoding-profile name='mine' description='' type='container' format='video/x-matroska'>
    <stream-profile parent='mine' id='0' type='video' presence='0' format='image/jpeg'/></encoding-profile>`;
  project.write('p.xges', project.read('p.xges').replace('<encoding-profiles>', `$&${profile}`));
  await project.gesWell('--load', 'p.xges', '--save', 'again.xges', '-o', 'out.ogv', '-e', 'mine');
  expect(probe(project.path('out.ogv')).codecs).toEqual(['mjpeg']);
  expect(project.read('again.xges')).toContain("name='mine'");
});

test('--repeat plays the timeline again, and +track gives its own caps', async () => {
  const project = projectWithMedia();
  await project.gesWell(
    '+track',
    'video',
    `restrictions=${smallVideo}`,
    ...red,
    ...sink,
    '--repeat',
    '2',
    '--set-configs',
    `validateflow, ${checksums}`,
  );
  const log = project.read('log-sink-sink-expected');
  expect(log.match(/pts=0:00:00.2/g)).toHaveLength(3);
  expect(log).toContain('width=(int)64');
});

test.skipIf(!mayMount)('without GES a timeline names the package, and other tests run', async () => {
  const folder = execFileSync('pkg-config', ['--variable=libdir', 'gstreamer-1.0'], {
    encoding: 'utf8',
  }).trim();
  const hiding = withMounts(
    `mount --bind /dev/null '${realpathSync(`${folder}/libges-1.0.so.0`)}'; exec "$@"`,
  );
  const project = createProject({
    'plain.validatetest': testFile({}),
    'timeline.validatetest': timelineTest({ args: red }),
  });
  const [file, ...args] = [...hiding, process.execPath, command, 'run', '-j', '1', '.'];
  // A registry that was updated now would lack GES's plugins afterwards.
  const { stdout, code } = await start(file, args, {
    cwd: project.dir,
    env: project.environment({ GST_REGISTRY_UPDATE: 'no' }),
  }).done;
  expect(stdout).toMatch(
    /PASS +plain.*ERROR +timeline.*needs GStreamer Editing Services.*(libges-1.0-0|gst-editing-services)/s,
  );
  expect(code).toBe(18);
});

test('transitions and actions are listed', async () => {
  const { gesWell } = projectWithMedia();
  expect((await gesWell('--list-transitions')).stdout.split('\n')).toEqual(
    expect.arrayContaining(['bar-wipe-lr', 'crossfade']),
  );
  expect((await gesWell('--inspect-action-type', 'seek')).stdout).toContain(
    '`start` (time or frame, required)',
  );
});

test.for([
  [['+clip', 'clap.mkv'], /clap.mkv: .*not found. Did you mean "clip.mkv"/],
  [['+test-clip', 'redd', 'd=0.1'], /pattern of \+test-clip cannot be redd. Did you mean "red"/],
  [['--load', 'gone.xges'], /gone.xges cannot be loaded: it does not exist/],
  [[...red, 'set-alhpa', '0.5'], /alhpa/],
  [[...red, '+effect', 'nosuch'], /nosuch/],
  [[...red, '--videosink', 'nosuch'], /"nosuch" is not installed/],
  [[...red, '--video-caps', '???'], /Invalid restrictions caps/],
  [['clip.mkv'], /starts with a command/],
  [['-t', 'video'], /has no clip/],
  [['--load', 'clip.mkv'], /clip.mkv cannot be loaded/],
  [['+clip', 'clip.mkv', '-o', 'clip.mkv'], /would replace/],
  [['+clip', 'clip.mkv', '--save', 'clip.mkv'], /would replace/],
  [[...red, '-t', 'video', '-o', 'out.oga'], /no such track/],
  [[...red, ...videoOnly, '-o', 'out.ogv', '--set-scenario', 'stop.scenario'], /stopped before its end/],
])('%j is refused, and writes nothing', async ([args, words]) => {
  const project = projectWithMedia({ 'stop.scenario': 'meta, handles-states=true\npause\nstop\n' });
  const before = project.read('clip.mkv', 'hex');
  const { all, code } = await project.ges('--mute', ...args);
  expect(all).toMatch(words);
  expect(code).toBe(18);
  expect([project.ownFiles(), project.read('clip.mkv', 'hex')]).toEqual([
    ['clip.mkv', 'stop.scenario'],
    before,
  ]);
});
