import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { command, createProject, frames, root, start, testFile } from '../support/project.js';

const flow = 'pad=sink:sink, record-buffers=true';
const expectation = 'a/flow-expectations/log-sink-sink-expected';
const endless = `${frames(-1)} ! fakesink name=sink`;
const jump =
  'description, handles-states=true\ninclude, location=includes/default-seek-flags.scenario\npause\nseek, start=2.0, flags="$(default_flags)"\nstop\n';

test('a test is skipped in TAP, then passes, then fails with 18, through a link named gst-validate-1.0', async () => {
  const project = createProject({ 'a.validatetest': testFile({ flows: [flow] }) });
  symlinkSync(command, project.path('gst-validate-1.0'));
  const run = () =>
    start(project.path('gst-validate-1.0'), ['-m', '--set-test-file', 'a.validatetest'], {
      cwd: project.dir,
      env: project.environment(),
    }).done;
  expect(await run()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok 1 # SKIP wrote expectation files for sink:sink\.$/m),
  });
  const second = await run();
  expect([second.code, second.stdout.includes('SKIP')]).toEqual([0, false]);
  project.write(expectation, project.read(expectation).replace('discont', 'gap'));
  expect(await run()).toMatchObject({ code: 18, stdout: expect.stringContaining('does not match') });
});

test('a bare pipeline runs as one word or as many, and fails with 18', async () => {
  const project = createProject();
  expect((await project.cli(['fakesrc num-buffers=1 ! filesink location=one'])).code).toBe(0);
  expect((await project.cli(['fakesrc', 'num-buffers=1', '!', 'filesink', 'location=two words'])).code).toBe(
    0,
  );
  expect(project.list()).toEqual(['one', 'two words']);
  expect((await project.cli(['fakesrc ! identity error-after=1 ! fakesink'])).code).toBe(18);
});

test.for([
  [['--set-scenario', 'own/jump.scenario', '--set-configs', 'flow.config'], {}],
  [
    ['--set-scenario=jump', '--set-configs', `validateflow, ${flow}`],
    { GST_VALIDATE_SCENARIOS_PATH: 'nowhere:own' },
  ],
  [
    [],
    { GST_VALIDATE_SCENARIO: 'jump', GST_VALIDATE_SCENARIOS_PATH: 'own', GST_VALIDATE_CONFIG: 'flow.config' },
  ],
])('a scenario and configs come from %j and %j', async ([args, env]) => {
  const project = createProject({
    'own/jump.scenario': jump,
    'flow.config': `validateflow, ${flow}, expectations-dir="$(CONFIG_DIR)"\n`,
  });
  expect((await project.cli([...args, endless], { env })).code).toBe(0);
  expect(project.read('log-sink-sink-expected')).toContain('buffer: pts=0:00:02.000000000');
});

test.for([
  [['--set-scenario', 'play_6s', endless], 18, /Did you mean "play_5s"/],
  [['--set-test-file', 'none.validatetest'], 2, /does not exist/],
  [['--set-media-info', 'x', endless], 18, /Cannot read x: it does not exist/],
  [['rnu', 'tests'], 2, /Did you mean "run"/],
  [['-t', 'seeek'], 2, /Did you mean "seek"/],
  [['-m'], 2, /Give either a pipeline/],
])('%j exits with %i and says why', async ([args, code, words]) => {
  expect(await createProject().cli(args)).toMatchObject({ code, all: expect.stringMatching(words) });
});

test('-t describes one action or all, and docs/actions.md holds the same words', async () => {
  const project = createProject();
  const { stdout: one } = await project.cli(['-t', 'seek']);
  expect(one).toContain('`start` (time, required)');
  expect(one).not.toContain('crank-clock');
  const words = (text) => text.replace(/[\s\\]+/g, '');
  expect(words(readFileSync(path.join(root, 'docs/actions.md'), 'utf8'))).toContain(
    words((await project.cli(['-t'])).stdout),
  );
});

test('--print-issue-types gives ids and levels', async () => {
  expect((await createProject().cli(['--print-issue-types'])).stdout).toContain(
    'runtime::not-negotiated (critical)',
  );
});

describe('the shipped scenarios', () => {
  const names = readdirSync(path.join(root, 'src/scenario/shipped')).flatMap(
    (file) => /(.*)\.scenario$/.exec(file)?.[1] ?? [],
  );
  const media = createProject({}, afterAll);
  beforeAll(() => {
    const words = `-q ${frames(20)} ! vp8enc keyframe-max-dist=1 ! webmmux ! filesink location=${media.path('clip.webm')}`;
    execFileSync('gst-launch-1.0', words.split(' '));
  });

  /** What the segments at the sink show, of a clip of two seconds. */
  const segments = {
    change_state_intensive: Array(40).fill('0.00'),
    fast_forward: ['0.00', '0.00 x2', '0.25 x4', '0.75 x8'],
    pause_resume: ['0.00'],
    play_15s: ['0.00'],
    play_5s: ['0.00'],
    play_to_end: ['0.00'],
    reverse_playback: ['0.00', '0.00 x-1'],
    scrub_forward_seeking: Array.from({ length: 11 }, (_, step) => (step / 10).toFixed(2)),
    seek_backward: ['0.00', '0.00', '0.25', '0.50'],
    seek_forward: ['0.00', '0.60', '1.20', '1.80'],
    seek_with_stop: ['0.00', '0.00'],
  };

  test('-l lists them', async () => {
    expect(names).toEqual(Object.keys(segments));
    expect((await createProject().cli(['-l'])).stdout.match(/(?<=^\[).*(?=\]$)/gm)).toEqual(names);
  });

  test.concurrent.for(names)('%s plays a clip', async (name, { onTestFinished }) => {
    const project = createProject({}, onTestFinished);
    const pipeline = `playbin uri=file://${media.path('clip.webm')} flags=native-video+video video-sink="fakesink name=sink sync=true"`;
    const result = await project.cli([
      '--set-scenario',
      name,
      '--set-configs',
      'validateflow, pad="^sink:sink$", logged-event-types={segment}',
      pipeline,
    ]);
    expect(result.code, result.all).toBe(0);
    const shown = project
      .read('log-^sink-sink$-expected')
      .trim()
      .split('\n')
      .map((line) => {
        const rate = / rate=([-\d]+)/.exec(line)?.[1];
        return Number(/start=0:00:([\d.]+)/.exec(line)[1]).toFixed(2) + (rate ? ` x${rate}` : '');
      });
    expect(shown).toEqual(segments[name]);
  });
});

test("GStreamer's own options reach the test", async () => {
  const args = [
    '--gst-debug-level=0',
    '--gst-debug=GST_STATES:4',
    '--gst-disable-registry-fork',
    'fakesrc num-buffers=1 ! fakesink',
  ];
  const project = createProject();
  const [plain, coloured] = await Promise.all([
    project.cli(['--gst-debug-no-color', ...args]),
    project.cli(['--gst-debug-color-mode=unix', ...args]),
  ]);
  expect(plain).toMatchObject({ code: 0, stderr: expect.stringContaining('GST_STATES') });
  expect([plain, coloured].map(({ stderr }) => stderr.includes('\x1b['))).toEqual([false, true]);
});
