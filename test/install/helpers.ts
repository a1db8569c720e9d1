import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { createProject, frames, start, testFile } from '../support/project.js';

/** Runs a tool with the caller's own settings, such as npm's, and returns what it printed. */
export async function succeed(file, args, cwd, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => name !== 'npm_config_local_prefix');
  const result = await start(file, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } }).done;
  expect(result.code, result.all).toBe(0);
  return result.stdout;
}

export const npmInstall = (project, args, env) =>
  succeed('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...args], project.dir, env);

/** A PATH with the named programs and no others. */
export function pathWith(project, names) {
  const folder = project.path(`only-${names.join('-')}`);
  mkdirSync(folder);
  for (const name of names) {
    const program = execFileSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).trim();
    symlinkSync(program, path.join(folder, name));
  }
  return folder;
}

export const barsTest = (count, actions = []) =>
  testFile({
    pipeline: `${frames(count)} ! fakesink name=sink`,
    flows: ['pad=sink:sink, buffers-checksum=true'],
    actions,
  });

/** Records, checks, fails and accepts a test with an installed command, far from the checkout. */
export async function expectMainJob(program, env) {
  const project = createProject({ 'bars.validatetest': barsTest(3) });
  const cli = (...args) => start(program, args, { cwd: project.dir, env: project.environment(env) }).done;
  async function expectRun(outcome, exitCode, ...flags) {
    const { code, stdout, all } = await cli('run', '--reporter', 'json', ...flags, '.');
    expect(code, all).toBe(exitCode);
    expect(JSON.parse(stdout).tests.map((test) => test.outcome)).toEqual([outcome]);
  }

  await expectRun('skipped', 0);
  const [expectation] = project.list().filter((file) => file.endsWith('-expected'));
  expect(project.read(expectation).match(/^buffer: checksum=\w{40}/gm)).toHaveLength(3);
  await expectRun('passed', 0);
  project.write('bars.validatetest', barsTest(4));
  await expectRun('failed', 18);
  expect((await cli('accept')).code).toBe(0);
  await expectRun('passed', 0);

  // Through this link, and from inside a test, it stands in for gst-validate.
  const link = project.path('gst-validate-1.0');
  symlinkSync(program, link);
  const nested = `run-command, argv=<"${link}", "fakesrc num-buffers=1 ! filesink location=nested">`;
  project.write('bars.validatetest', barsTest(4, [nested, 'greet']));
  project.write(
    'actions.ts',
    `import { writeFileSync } from 'node:fs';
    import { defineAction } from 'validateflow';
    const greeting: string = 'hello';
    export default defineAction({
      name: 'greet',
      description: 'Leaves a trace',
      parameters: {},
      run: () => writeFileSync('greeting', greeting),
    });`,
  );
  await expectRun('passed', 0, '--require', './actions.ts');
  expect(project.read('greeting')).toBe('hello');
  expect(project.list()).toContain('nested');

  expect((await cli('-l')).stdout).toContain('seek_forward');
  expect((await cli('doctor')).code).toBe(0);
}
