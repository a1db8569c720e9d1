import { expect, test } from 'vitest';
import { frames, wording } from '../support/project.js';
import {
  announcement,
  expectation,
  expectNoHarm,
  expectNothingLeft,
  faultProject,
  faultyPlugin,
  kill,
  oldContent,
  processesEnd,
  throughFaulty,
} from './helpers.js';

const env = faultyPlugin();

/** Starts a regeneration, and waits until its element hangs. */
async function hangingRun({ fault = 'deadlock', ...options } = {}) {
  const project = faultProject(throughFaulty(`announce=fifo fault=${fault}`), { env });
  const hangs = announcement(project);
  const run = project.start(['run', '-u', '--reporter', 'json', '--timeout', '600', '.'], options);
  return { project, ...run, worker: await hangs };
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s ends the run with %i and a report that claims no success', async (signal, exitCode) => {
  const { project, child, done } = await hangingRun();
  child.kill(signal);
  const { code, stdout } = await done;
  expect(code).toBe(exitCode);
  expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, tests: [], notRun: ['a.validatetest'] });
  await expectNoHarm(project);
});

test('Ctrl-C, which reaches the whole process group, does the same', async () => {
  const { project, child, done } = await hangingRun({ detached: true });
  kill(-child.pid, 'SIGINT');
  expect((await done).code).toBe(130);
  await expectNoHarm(project);
});

test.each(['SIGKILL', 'SIGTERM'])("%s to the test's process is an error", async (signal) => {
  const { project, worker, done } = await hangingRun();
  kill(worker, signal);
  const { code, stdout } = await done;
  const [result] = JSON.parse(stdout).tests;
  expect([code, result.outcome]).toEqual([18, 'error']);
  expect(wording(result)).toContain(signal);
  await expectNoHarm(project);
});

test.each(['deadlock', 'deadlock-on-creation'])(
  'a killed command takes a test in %s with it, and the next run clears what it left',
  async (fault) => {
    const { project, child } = await hangingRun({ fault });
    child.kill('SIGKILL');
    await processesEnd(project);
    expect(project.read(expectation)).toBe(oldContent);
    project.write('a.validatetest', project.read('a.validatetest').replace(fault, 'none'));
    expect((await project.run()).test.outcome).toBe('failed');
    await expectNoHarm(project);
  },
);

test.each(['SIGINT', 'SIGKILL'])('%s also ends a command that the test started', async (signal) => {
  const project = faultProject(`${frames()} ! fakesink name=sink`, {
    actions: ['run-command, argv=<"sh", "-c", "echo $$ > fifo; exec sleep 600">'],
  });
  const started = announcement(project);
  const { child } = project.start(['run', '-u', '.']);
  await started;
  child.kill(signal);
  await processesEnd(project);
  expect(project.read(expectation)).toBe(oldContent);
});

test.each([
  ['a mismatch', [], 18],
  ['a regeneration', ['-u'], 0],
])('with its output pipes closed, %s keeps its exit code', async (_, flags, exitCode) => {
  const project = faultProject(`${frames()} ! fakesink name=sink`);
  const { child, done } = project.start(['run', ...flags, '.']);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await done).code).toBe(exitCode);
  await expectNothingLeft(project);
  expect((await project.run()).code).toBe(exitCode);
});

test('a closed standard output gives no stack trace', async () => {
  const project = faultProject(`${frames()} ! fakesink name=sink`);
  const { child, done } = project.start(['run', '--reporter', 'json', '.']);
  child.stdout.destroy();
  const { code, stderr } = await done;
  expect(code).toBe(18);
  expect(stderr).not.toMatch(/^\s+at /m);
});
