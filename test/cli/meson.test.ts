// TAP as its real readers see it.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { command, createProject, frames, start, testFile } from '../support/project.js';

const flows = ['pad=sink:sink, record-buffers=true'];
const ofFrames = (count, actions) =>
  testFile({ pipeline: `${frames(count)} ! fakesink name=sink`, flows, actions });
const run = (project, file, args) => start(file, args, { cwd: project.dir, env: project.environment() }).done;

/** Returns the function that runs the tests, and gives meson's verdict on each. */
async function mesonProject(project, tests) {
  project.write('meson.build', `project('p')\n${tests}`);
  const setUp = await run(project, 'meson', ['setup', 'build']);
  expect(setUp.code, setUp.all).toBe(0);
  return async () => {
    await run(project, 'meson', ['test', '-C', 'build', '--no-rebuild', '--timeout-multiplier=0']);
    const lines = project.read('build/meson-logs/testlog.json').trim().split('\n');
    return lines.map((line) => JSON.parse(line).result);
  };
}

test('through a link named gst-tester-1.0, meson shows a test as skipped, passed and failed', async () => {
  const name = 'a # SKIP.validatetest';
  const noisy = ['run-command, argv={"echo", "not ok 1"}'];
  const project = createProject({ [name]: ofFrames(3, noisy) });
  symlinkSync(command, project.path('gst-tester-1.0'));
  const verdicts = await mesonProject(
    project,
    `test('a', find_program('gst-tester-1.0'), args: [files('${name}'), '--use-fakesinks'], protocol: 'tap')`,
  );
  expect(await verdicts()).toEqual(['SKIP']);
  expect(await verdicts()).toEqual(['OK']);
  project.write(name, ofFrames(2, noisy));
  expect(await verdicts()).toEqual([expect.stringMatching(/^(FAIL|ERROR)$/)]);
});

test('a # in a name is no directive to meson or to prove', async () => {
  const project = createProject({ 'a # TODO.validatetest': 'meta, args={' });
  project.write('report.tap', (await project.cli(['run', '--reporter', 'tap', '.'])).stdout);
  const verdicts = await mesonProject(
    project,
    `test('a', find_program('cat'), args: files('report.tap'), protocol: 'tap')`,
  );
  expect(await verdicts()).toEqual(['FAIL']);
  expect((await run(project, 'prove', ['--exec', 'cat', 'report.tap'])).stdout).toContain('Failed test:  1');
});
