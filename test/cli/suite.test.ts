import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createProject } from '../support/project.js';
import { coloured, expectationOf, outcomes, recordedProject } from './projects.js';
import { inTerminal } from './terminal.js';

/** A test that first runs a shell script in the project's folder, and fails if that does. */
const running = (script) => `${coloured('red')}run-command, argv={ sh, -c, ${JSON.stringify(script)} }\n`;
const listed = async (project, ...options) =>
  (await project.cli(['run', '.', '--list', ...options])).stdout
    .replaceAll('.validatetest', '')
    .split('\n')
    .slice(0, -1);
const unrecorded = (...names) =>
  createProject(Object.fromEntries(names.map((name) => [`${name}.validatetest`, coloured('red')])));

test('--list names the tests in order, and runs none', async () => {
  const project = unrecorded('b', 'sub/a', 'a');
  expect(await listed(project)).toEqual(['a', 'b', 'sub/a']);
  expect(project.list()).toHaveLength(3);
});

test('--filter keeps the tests whose path matches any filter', async () => {
  const project = unrecorded('audio/seek', 'video/seek', 'video/play');
  expect(await listed(project, '--filter', 'seek')).toEqual(['audio/seek', 'video/seek']);
  expect(await listed(project, '--filter', '^audio', '--filter', 'play')).toEqual([
    'audio/seek',
    'video/play',
  ]);
  expect(outcomes(await project.run(['.', '--filter', 'play']))).toEqual(['video/play skipped']);
});

test('shards are disjoint and complete, whatever order the paths come in', async () => {
  const names = [...'abcdefg'];
  const project = unrecorded(...names);
  const shards = await Promise.all(['1/3', '2/3', '3/3'].map((shard) => listed(project, '--shard', shard)));
  expect(shards.map(({ length }) => length)).toEqual([3, 2, 2]);
  expect(shards.flat().sort()).toEqual(names);
  const reversed = names.toReversed().map((name) => `${name}.validatetest`);
  expect(outcomes(await project.run([...reversed, '--shard', '2/3']))).toEqual(
    shards[1].map((name) => `${name} skipped`),
  );
});

test.each([
  [['--shard', '4/3'], '--shard 4/3'],
  [['--shard', '0/3'], '--shard 0/3'],
  [['--jobs', '0'], '--jobs 0'],
  [['--repeat', '0'], '--repeat 0'],
  [['--retries', 'x'], '--retries x'],
  [['--filter', 'absent'], 'No test matched'],
  [['--filter', '('], '--filter ('],
  [['--reporter', 'pdf'], 'pdf'],
])('%j is wrong usage', async (options, reason) => {
  const project = unrecorded('a');
  expect(await project.cli(['run', '.', ...options])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(reason),
  });
  expect(project.list()).toEqual(['a.validatetest']);
});

describe('--jobs', () => {
  test('2 runs two tests at once', async () => {
    // Each end of a pipe waits for the other.
    const project = createProject({
      'a.validatetest': running('echo > pipe'),
      'b.validatetest': running('cat pipe'),
    });
    execFileSync('mkfifo', [project.path('pipe')]);
    expect(outcomes(await project.run(['.', '--jobs', '2']))).toEqual(['a skipped', 'b skipped']);
  });

  test('1 starts a test only after the one before has ended', async () => {
    const project = createProject({
      'a.validatetest': coloured('red', 500),
      'b.validatetest': running(`test -f ${expectationOf('a')}`),
    });
    expect(outcomes(await project.run(['.', '--jobs', '1']))).toEqual(['a skipped', 'b skipped']);
  });
});

test('--bail starts no test after a failure, and names those left', async () => {
  const project = await recordedProject('a', 'b', 'c');
  project.write('b.validatetest', coloured('blue'));
  const run = await project.run(['.', '--bail', '--jobs', '1']);
  expect([run.code, outcomes(run), run.report.notRun]).toEqual([
    18,
    ['a passed', 'b failed'],
    ['c.validatetest'],
  ]);
});

test('--repeat reports each run, and one failure fails the suite', async () => {
  const project = await recordedProject('a');
  project.write('a.validatetest', running('echo >> count; test `wc -l < count` != 2'));
  const { code, tests } = await project.run(['.', '--repeat', '3']);
  expect(code).toBe(18);
  expect(tests.map(({ repetition, outcome }) => `${repetition} ${outcome}`)).toEqual([
    '1 passed',
    '2 failed',
    '3 passed',
  ]);
});

test('--retries reports a late pass as flaky, and a lasting failure as a failure', async () => {
  const project = await recordedProject('flaky', 'steady', 'wrong');
  project.write('flaky.validatetest', running('test -f tried || ! touch tried'));
  project.write('wrong.validatetest', coloured('blue'));
  expect(await project.run(['.', '--retries', '2'])).toMatchObject({
    code: 18,
    tests: [
      { outcome: 'passed', flaky: true, attempts: 2 },
      { outcome: 'passed', flaky: false, attempts: 1 },
      { outcome: 'failed', flaky: false, attempts: 3 },
    ],
  });
});

test('tests of one name in different folders keep their own logs', async () => {
  const project = await recordedProject('one/a', 'two/a');
  project.write('two/a.validatetest', coloured('blue'));
  const run = await project.run();
  expect(outcomes(run)).toEqual(['one/a passed', 'two/a failed']);
  expect(new Set(run.tests.map(({ flows }) => flows[0].actualFile)).size).toBe(2);
});

test('--watch runs again after a change, until Ctrl-C', async () => {
  const project = await recordedProject('a');
  const { child, output, done } = project.start(['run', '.', '--watch']);
  onTestFinished(() => void child.kill());
  const waitsAfter = (pattern) =>
    vi.waitFor(
      () => {
        expect(output.stdout).toMatch(pattern);
        expect(output.stderr.match(/Watching/g)).toHaveLength(output.stdout.match(/ in \d.*s$/gm).length);
      },
      { timeout: 120_000 },
    );
  await waitsAfter(/^1 passed in/m);
  project.write('a.validatetest', coloured('blue'));
  await waitsAfter(/^1 failed in/m);
  project.write('sub/b.validatetest', coloured('blue'));
  await waitsAfter(/^1 skipped, 1 failed in/m);
  child.kill('SIGINT');
  expect((await done).code).toBe(130);
});

test('on a terminal, progress shows while a test runs and is gone afterwards', async () => {
  const project = await recordedProject('a', 'b');
  project.write('b.validatetest', running('cat pipe'));
  execFileSync('mkfifo', [project.path('pipe')]);
  const terminal = inTerminal(project, ['run', '.', '--jobs', '1']);
  await terminal.shows(/\[1\/2, \d+ s\] b.validatetest$/);
  await writeFile(project.path('pipe'), '');
  await terminal.shows(/exit 0$/);
  expect(terminal.screen()).toMatch(
    /^PASS +a.validatetest .*\nPASS +b.validatetest .*\n\nRan on .*\n2 passed in/,
  );
  expect(terminal.screen('-e')).toContain('\x1b[32mPASS');
});

test('Ctrl-C on a terminal ends every running test, and reports what did not run', async () => {
  const hanging = (name) =>
    running(`echo $PPID $$ > ${name}.tmp; mv ${name}.tmp ${name}.pids; exec cat pipe`);
  const project = createProject(
    Object.fromEntries([...'abc'].map((name) => [`${name}.validatetest`, hanging(name)])),
  );
  execFileSync('mkfifo', [project.path('pipe')]);
  const terminal = inTerminal(project, ['run', '.', '--jobs', '2']);
  const pids = await vi.waitFor(
    () => [...'ab'].flatMap((name) => project.read(`${name}.pids`).trim().split(' ')),
    {
      timeout: 120_000,
    },
  );
  expect(pids.filter(isRunning)).toHaveLength(4);
  terminal.type('C-c');
  await terminal.shows(/Interrupted: 3 not run[^]*exit 130$/);
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 60_000 });
  expect(project.list().filter((file) => file.endsWith('-expected'))).toEqual([]);
});

/** A process that has ended but was not yet collected has no command line. */
function isRunning(pid) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`).length > 0;
  } catch {
    return false;
  }
}
