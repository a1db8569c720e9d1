import { chmodSync, cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { makeMedia, picture, sound } from '../support/media.js';
import { createProject, frames, wording } from '../support/project.js';

const suite = (fields) =>
  `import { defineSuite } from 'validateflow';\nexport default defineSuite({ ${fields} });\n`;
const names = (lines) =>
  lines
    .trim()
    .split('\n')
    .map((line) => line.split('#')[1]);
const outcomes = ({ tests }) =>
  Object.fromEntries(tests.map(({ file, outcome }) => [file.split('#')[1], outcome]));

test('each file gets the tests that fit it, before its first run as after', async () => {
  const project = createProject({
    't/m.suite.ts': suite(`
      media: ['samples/*.{mp4,flac,png}', '!samples/old.*'],
      scenarios: ['scrub_forward_seeking', 'long', 'voiced'],
      encodings: { flac: 'audio/x-flac' },
      pipelines: { bars: '${frames()} ! fakesink' },
      skip: [{ match: /scrub.*\\.flac$/g, reason: 'Not today' }, { match: 'nothing', reason: 'Stale' }]`),
    't/scenarios/long.scenario': 'meta, min-media-duration=1.5\n',
    't/voiced.scenario': 'meta, min-audio-track=1\n',
    't/samples/old.mp4': '',
  });
  makeMedia(project, 't/samples/a b,"$(c)".mp4', `${picture(2)} -c:v libx264`);
  makeMedia(project, 't/samples/b.flac', sound());
  makeMedia(project, 't/samples/c.png', `${picture()} -frames:v 1`);
  const expected = {
    'media-check/samples/a b,"$(c)".mp4': 'skipped',
    'media-check/samples/b.flac': 'skipped',
    'media-check/samples/c.png': 'skipped',
    'playback/scrub_forward_seeking/samples/a b,"$(c)".mp4': 'passed',
    'playback/long/samples/a b,"$(c)".mp4': 'passed',
    'playback/scrub_forward_seeking/samples/b.flac': 'skipped',
    'playback/voiced/samples/b.flac': 'passed',
    'transcode/flac/samples/b.flac': 'passed',
    'pipeline/bars': 'passed',
  };
  const first = await project.run();
  expect(Object.entries(outcomes(first)), first.tests.map(wording).join()).toEqual(Object.entries(expected));
  expect(first.tests[5].messages).toEqual([{ level: 'note', text: 'Not today' }]);
  expect(first.report.messages).toMatchObject([
    { text: expect.stringContaining('skip nothing matches no test') },
  ]);
  expect(project.read('t/samples/b.flac.media_info')).toContain('<frame ');

  const list = async (...args) => names((await project.cli(['run', '--list', ...args])).stdout);
  expect(await list('t')).toEqual(Object.keys(expected));
  expect(await list('t', '--shard', '2/4')).toEqual([1, 5].map((index) => Object.keys(expected)[index]));
  expect(await list('t', '--filter', 'transcode/')).toEqual(['transcode/flac/samples/b.flac']);
  expect(await list('t/m.suite.ts#playback/voiced')).toEqual(['playback/voiced/samples/b.flac']);
  const junit = await project.cli(['run', 't', '--filter', 'b.flac$', '--reporter', 'junit'], {
    env: { CI: '1' },
  });
  expect(junit.code).toBe(0);
  expect(junit.stdout).toContain('name="t/m.suite.ts#media-check/samples/b.flac" file="t/m.suite.ts"');
  expect(junit.stdout).toContain('<skipped message="Not today"/>');
});

test('descriptions and flows follow the generation rule, and are reviewed and accepted in another checkout', async () => {
  const project = createProject({
    'm.suite.ts': suite(`media: ['samples'], scenarios: ['play_to_end'], mediaInfoDir: 'info',
      flows: ['videosink:sink', 'audiosink:sink'].map((pad) => ({ pad, buffersChecksum: true, loggedEventTypes: ['eos'] }))`),
  });
  makeMedia(project, 'samples/a.flac', sound());
  const [inCi, logs] = [{ env: { CI: '1' } }, ['--logs-dir', 'logs']];
  expect((await project.run(['.'], inCi)).tests.map(({ flows }) => flows[0].status)).toEqual([
    'missing',
    'missing',
  ]);
  await project.run();
  const stored = [
    'info/samples/a.flac.media_info',
    'm.suite/playback/play_to_end/samples/a.flac/log-audiosink-sink-expected',
  ];
  expect(project.list().filter((name) => !name.startsWith('logs'))).toEqual([
    stored[0],
    'm.suite.ts',
    stored[1],
    'samples/a.flac',
  ]);

  makeMedia(project, 'samples/a.flac', `${sound()} -af volume=0.5`);
  const html = await project.cli(
    ['run', '.', ...logs, '--reporter', 'html', '--output', 'report.html'],
    inCi,
  );
  expect(html.code).toBe(18);
  expect(project.read('report.html')).toMatch(/media-check\/samples\/a.flac[^]*content differs/);
  expect(project.read('report.html')).not.toContain('have been replaced');

  const other = createProject();
  cpSync(project.dir, other.dir, { recursive: true });
  expect((await other.cli(['review', ...logs])).stdout).toMatch(
    /\[1\/2\] m.suite.ts#media-check[^]*\[2\/2\] m.suite.ts#playback/,
  );
  expect((await other.cli(['accept', 'm.suite.ts', ...logs])).all.match(/^Accepted/gm)).toHaveLength(2);
  other.write('m.suite/playback/gone/samples/a.flac/log-a-sink-expected', 'event eos\n');
  const last = await other.run(['.', '--unreferenced', 'delete'], inCi);
  expect(last.tests.map(({ outcome }) => outcome)).toEqual(['passed', 'passed']);
  expect(other.list('m.suite')).toEqual([path.relative('m.suite', stored[1])]);
});

test('media in a read-only folder elsewhere is described in the folder of the suite', async ({
  onTestFinished,
}) => {
  const media = createProject();
  makeMedia(media, 'clips/deep/a.flac', sound());
  chmodSync(media.path('clips/deep'), 0o555);
  onTestFinished(() => chmodSync(media.path('clips/deep'), 0o755));
  const project = createProject({ 'm.suite.ts': suite(`media: ['${media.path('clips')}/**/*']`) });
  expect(outcomes(await project.run())).toEqual({ 'media-check/deep/a.flac': 'skipped' });
  expect(existsSync(project.path('m.suite/media-info/deep/a.flac.media_info'))).toBe(true);
  expect(media.list()).toEqual(['clips/deep/a.flac']);
});

test("later tests of a worker start with FFmpeg's plugin in memory, and decode with it", async () => {
  const decoding = `videotestsrc num-buffers=2 ! avenc_mjpeg ! avdec_mjpeg ! fakesink name=sink`;
  // A command is started by the host too, so its parent is the host.
  const looking = 'run-command, argv={sh, -c, "grep -q libavcodec /proc/$PPID/maps"}';
  const project = createProject({
    'm.suite.ts': suite(
      `pipelines: { a: '${decoding}', b: '${decoding}', c: { pipeline: '${decoding}', scenarios: ['look'] } }`,
    ),
    'look.scenario': `meta, handles-states=true\n${looking}\nplay\n`,
  });
  expect(Object.values(outcomes(await project.run(['.', '--jobs', '1'])))).toEqual([
    'passed',
    'passed',
    'passed',
  ]);
  expect((await project.run(['m.suite.ts#pipeline/look'])).test.outcome).toBe('failed');
});

test('a file that is no media fails its check, and gets no other test', async () => {
  const project = createProject({
    'm.suite.ts': suite(`media: ['*.mp4'], scenarios: ['play_5s']`),
    'a.mp4': '',
  });
  const result = await project.run();
  expect([result.code, outcomes(result)]).toEqual([18, { 'media-check/a.mp4': 'error' }]);
  expect(wording(result.test)).toContain('a.mp4 is empty');
});

test('check and run name the mistakes in a suite', async () => {
  const mistakes = [
    [suite(`media: ['*.webm']`), ':2: error: No media file matched "*.webm"'],
    [suite(`media: ['a.mp4'], scenarios: ['seek_foward']`), 'Did you mean "seek_forward"?'],
    [suite(`media: ['a.mp4'], scenario: []`), 'no field "scenario". Did you mean "scenarios"?'],
    [suite(`media: 'a.mp4'`), 'media is missing or not valid. Use an array'],
    [suite(`media: ['a.mp4'], skip: [{ match: /a/ }]`), 'skip[0].reason is missing'],
    [suite(`media: ['a.mp4'], flows: [{ pad: 'a:b' }]`), 'this suite has none. Add scenarios'],
    [
      suite(`pipelines: { a: { pipeline: 'a', flows: [{ pad: 'a:b', checksum: true }] } }`),
      'Unknown flow option "checksum"',
    ],
    [suite(`media: ['a.mp4'], configs: ['cor, a=1']`), 'does not support the config "cor"'],
    [suite(''), 'This suite has no tests'],
    ['export const other = 1;\n', 'exports no suite'],
    ['export default {;\n', 'This suite cannot be loaded'],
  ];
  const project = createProject({
    'a.mp4': '',
    ...Object.fromEntries(mistakes.map(([text], index) => [`${index}.suite.ts`, text])),
  });
  const { code, stdout } = await project.cli(['check', '.']);
  expect(code).toBe(18);
  mistakes.forEach(([, message], index) =>
    expect(stdout.split('\n').find((line) => line.startsWith(`${index}.suite.ts`))).toContain(message),
  );
  expect(await project.cli(['run', '0.suite.ts'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('No media file matched'),
  });
});
