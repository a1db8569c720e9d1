import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { coloured, contentsOf, endless, expectationOf, outcomes, recordedProject } from './projects.js';
import { inTerminal } from './terminal.js';

/** A project in which each of these tests has just failed with a mismatch. */
async function mismatched(names, options = []) {
  const project = await recordedProject(...names);
  for (const name of names) project.write(`${name}.validatetest`, coloured('blue'));
  const run = await project.run(['.', ...options]);
  expect(outcomes(run)).toEqual(names.map((name) => `${name} failed`));
  return { project, actualFile: run.test.flows[0].actualFile };
}

describe('accept', () => {
  test('makes the failed tests pass, once', async () => {
    const { project } = await mismatched(['a', 'b']);
    expect(await project.cli(['accept'])).toMatchObject({
      code: 0,
      stdout: `Accepted ${expectationOf('a')}\nAccepted ${expectationOf('b')}\n`,
    });
    expect((await project.cli(['accept'])).stdout).toContain('No mismatch is waiting');
    expect(outcomes(await project.run())).toEqual(['a passed', 'b passed']);
  });

  test.each(['sub/b.validatetest', 'sub', expectationOf('sub/b')])(
    '%s selects only its own',
    async (place) => {
      const { project } = await mismatched(['a', 'sub/b']);
      await project.cli(['accept', place]);
      expect(outcomes(await project.run())).toEqual(['a failed', 'sub/b passed']);
    },
  );

  test('--reject keeps the expectation, and withdraws the log', async () => {
    const { project } = await mismatched(['a']);
    const before = contentsOf(project);
    expect((await project.cli(['accept', '--reject'])).stdout).toBe(`Kept ${expectationOf('a')}\n`);
    await project.cli(['accept']);
    expect(contentsOf(project)).toEqual(before);
  });

  test('follows --logs-dir', async () => {
    const { project } = await mismatched(['a'], ['--logs-dir', 'elsewhere']);
    expect((await project.cli(['accept'])).stdout).toContain('No mismatch is waiting');
    expect((await project.cli(['accept', '--logs-dir', 'elsewhere'])).stdout).toContain('Accepted');
  });

  test('a later pass withdraws the mismatch', async () => {
    const { project } = await mismatched(['a']);
    project.write('a.validatetest', coloured('red'));
    await project.run();
    expect(await project.cli(['accept'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('No mismatch'),
    });
  });

  test('a path that does not exist is wrong usage', async () => {
    const { project } = await mismatched(['a']);
    expect(await project.cli(['accept', 'b'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('b does not'),
    });
  });
});

test.each([
  [
    'the test changed',
    (project) => project.write('a.validatetest', coloured('green')),
    /the test .* has changed/,
  ],
  [
    'the expectation changed',
    (project) => project.write(expectationOf('a'), 'x\n'),
    /the expectation has changed/,
  ],
  ['the log changed', (_, log) => appendFileSync(log, 'x\n'), /the log .* has changed/],
  [
    'the run timed out',
    async (project) => {
      project.write('a.validatetest', endless);
      expect(outcomes(await project.run(['.', '--timeout', '5']))).toEqual(['a timeout']);
    },
    /its run timed out/,
  ],
  [
    'the run crashed',
    async (project) => {
      project.write('a.validatetest', `${endless}run-command, argv={ sh, -c, "kill -SEGV $PPID" }\n`);
      expect(outcomes(await project.run())).toEqual(['a error']);
    },
    /its run crashed/,
  ],
])('accept and review refuse a log when %s', async (_, spoil, reason) => {
  const { project, actualFile } = await mismatched(['a']);
  await spoil(project, actualFile);
  const before = contentsOf(project);
  expect(await project.cli(['accept'])).toMatchObject({ code: 18, stderr: expect.stringMatching(reason) });
  const terminal = inTerminal(project, ['review']);
  await terminal.shows(/exit 18$/);
  expect(terminal.screen()).toMatch(reason);
  expect(contentsOf(project)).toEqual(before);
});

describe('review', () => {
  const promptFor = (count) =>
    new RegExp(String.raw`\[${count}\][^]*content differs in 3 buffers[^]*\[q\]uit\?$`);

  test('accepts, rejects and skips as told, and asks again after any other answer', async () => {
    const { project } = await mismatched(['a', 'b', 'c']);
    const terminal = inTerminal(project, ['review']);
    await terminal.shows(promptFor('1/3'));
    terminal.type('a', 'Enter');
    await terminal.shows(promptFor('2/3'));
    terminal.type('Enter', 'all', 'Enter', 'reject', 'Enter');
    await terminal.shows(promptFor('3/3'));
    terminal.type('s', 'Enter');
    await terminal.shows(/1 accepted, 1 rejected, 1 still waiting.\s+exit 0$/);
    expect((await project.cli(['review'])).stdout.match(/^\[.*/gm)).toEqual(['[1/1] c.validatetest']);
    expect(outcomes(await project.run())).toEqual(['a passed', 'b failed', 'c failed']);
  });

  test.each([
    [['q', 'Enter'], 0],
    [['C-d'], 0],
    [['C-c'], 130],
  ])('%j leaves everything as it is', async (keys, code) => {
    const { project } = await mismatched(['a']);
    const before = contentsOf(project);
    const terminal = inTerminal(project, ['review']);
    await terminal.shows(promptFor('1/1'));
    terminal.type(...keys);
    await terminal.shows(new RegExp(`exit ${code}$`));
    expect(contentsOf(project)).toEqual(before);
  });

  test('refuses a log whose test changes while the question is open', async () => {
    const { project } = await mismatched(['a']);
    const terminal = inTerminal(project, ['review']);
    await terminal.shows(promptFor('1/1'));
    project.write('a.validatetest', coloured('green'));
    terminal.type('a', 'Enter');
    await terminal.shows(/Refused[^]*0 accepted[^]*exit 18$/);
  });

  test('without a terminal it accepts nothing, and prints the command for scripts', async () => {
    const { project } = await mismatched(['a']);
    const before = contentsOf(project);
    const { child, done } = project.start(['review']);
    child.stdin.end('a\n');
    expect(await done).toMatchObject({
      code: 18,
      stdout: expect.stringContaining(`validateflow accept ${expectationOf('a')}`),
    });
    expect(contentsOf(project)).toEqual(before);
  });
});
