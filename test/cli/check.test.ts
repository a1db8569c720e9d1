import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, root, testFile } from '../support/project.js';

const check = (files, ...args) =>
  createProject(files).cli(['check', '.', ...args], { env: { VALIDATEFLOW_GSTREAMER_DIR: '/nowhere' } });

test('finds every mistake, each at its line, without GStreamer', async () => {
  const actions = [
    ['seeek, start=1.0', 'Unknown action "seeek". Did you mean "seek"?'],
    ['seek, start=1.0', 'seek needs the parameter "flags"'],
    ['crank-clock, expected-tim=1.0', 'Did you mean "expected-time"?'],
    ['pause, colour=red', 'pause has no parameter "colour"'],
    ['set-state, state=running', 'Use one of: null, ready, paused, playing'],
    ['checkpoint, text="$(nobody)"', 'Undefined variable $(nobody)'],
    ['foreach, n=[0, 2], actions={[check-position]}', 'needs the parameter "expected-position"'],
    ['wait', 'needs something to wait for'],
    ['check-last-sample', 'checks nothing'],
    ['check-properties', 'needs a field'],
    ['stop, playback-time="1 +"', '1 +'],
  ];
  const { code, stdout } = await check({
    'a.validatetest': testFile({ actions: actions.map(([action]) => action) }),
  });
  const lines = stdout.trim().split('\n');
  expect(lines.pop()).toBe('1 file checked: 11 errors, 0 warnings.');
  actions.forEach(([, words], index) => {
    expect(lines[index]).toContain(`a.validatetest:${index + 3}: error: `);
    expect(lines[index]).toContain(words);
  });
  expect(code).toBe(18);
});

test('reads scenarios too, and goes on after a syntax error', async () => {
  const { code, stdout } = await check({
    'a.scenario': 'pause\nseek, start="1\n',
    'b.scenario': 'meta, ignore-eso=true\n',
  });
  expect(stdout).toMatch(/a.scenario:2: error: .*\nb.scenario:1: error: .*"ignore-eos"/);
  expect(code).toBe(18);
});

test('warns of checksums from unpinned caps, and of an ignored playback-time', async () => {
  const flows = ['pad=sink:sink, buffers-checksum=true'];
  const pipeline = 'videotestsrc ! video/x-raw,width=64,height=48 ! fakesink name=sink';
  const { code, stdout } = await check({
    'loose.validatetest': testFile({ pipeline, flows, actions: ['stop, playback-time=5'] }),
    'pinned.validatetest': testFile({ flows }),
  });
  expect(stdout).toMatch(/loose.validatetest:4: warning: .*no caps pin its format\./);
  expect(stdout).toMatch(/loose.validatetest:6: warning: .*write 5\.0/);
  expect([code, stdout.includes('pinned')]).toEqual([0, false]);
});

test('knows the actions that --require loads', async () => {
  const files = {
    'a.scenario': 'mine\n',
    'mine.mjs': "export default { name: 'mine', description: '', run() {} };",
  };
  expect((await check(files)).code).toBe(18);
  expect((await check(files, '--require', 'mine.mjs')).code).toBe(0);
});

test('the shipped scenarios and the examples are clean', async () => {
  const { stdout } = await createProject().cli([
    'check',
    ...['--require', path.join(root, 'fixtures/promises/actions.ts')],
    path.join(root, 'src/scenario/shipped'),
    path.join(root, 'fixtures'),
  ]);
  expect(stdout).toMatch(/^\d+ files checked: 0 errors, 0 warnings/);
});
