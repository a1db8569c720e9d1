// Tests written for gst-validate, with the logs that it recorded. They lie outside this repository.
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { command, createProject, root } from './support/project.js';

const corpus = process.env.VALIDATEFLOW_CORPUS;
const extraEnvironment = JSON.parse(process.env.VALIDATEFLOW_CORPUS_ENV ?? '{}');

const filesOf = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .sort();
const outcomes = ({ tests }) => Object.fromEntries(tests.map(({ file, outcome }) => [file, outcome]));
const all = (files, outcome) => Object.fromEntries(files.map((file) => [file, outcome]));

/** A copy that may be written to. */
function copyOf(part) {
  const project = createProject({ 'bin/.keep': '', 'tmp/.keep': '' });
  cpSync(path.join(corpus, part), project.dir, { recursive: true, mode: 0 });
  symlinkSync(command, project.path('bin/gst-validate-1.0'));
  const env = {
    PATH: `${project.path('bin')}:${process.env.PATH}`,
    TMPDIR: project.path('tmp'),
    ...extraEnvironment,
  };
  // Some upstream tests play in real time, and drop the frames that come late. So nothing runs beside them.
  const run = (args, ownEnvironment) =>
    project.run(['--timeout', '170', '--jobs', '1', ...args], { env: { ...env, ...ownEnvironment } });
  return {
    ...project,
    run,
    tests: filesOf(project.dir, '.validatetest'),
    logs: filesOf(project.dir, '-expected'),
  };
}

describe.skipIf(!corpus)('the corpus', { timeout: 600_000 }, () => {
  test.for([
    ['recorded', 32],
    ['upstream', 47],
    ['media', 55],
    ['ges', 12],
  ])('every test of %s passes unchanged', async ([part, count]) => {
    const project = copyOf(part);
    // With custom actions each test gets a new worker. The other parts show that one can be used again.
    const actions =
      part === 'upstream' ? ['--require', path.join(root, 'test/corpus/private-actions.ts')] : [];
    const result = await project.run([...actions, '.'], { CI: 'true' });
    expect(result.tests.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
    expect(result.tests).toHaveLength(count);
    expect(result.code).toBe(0);
    const compared = result.tests.flatMap(({ flows }) =>
      flows.map((flow) => path.relative(project.dir, flow.expectationFile)),
    );
    // One upstream test keeps an expectation although it records no flow.
    const isUsed = (log) =>
      /validateflow|include/.test(project.read(`${path.join(log, '../..')}.validatetest`));
    expect(compared.sort()).toEqual(project.logs.filter(isUsed));
  });

  test('every scenario of ges passes unchanged', async () => {
    const project = copyOf('ges');
    const scenarios = filesOf(project.path('library'), '.scenario');
    expect(scenarios).toHaveLength(5);
    for (const name of scenarios) {
      const args = ['ges', '--mute', '--set-scenario', `library/${name}`];
      const { code, all } = await project.cli(args, { env: extraEnvironment });
      expect(code, all).toBe(0);
    }
  });

  test('recorded from nothing, the logs are the same bytes', async () => {
    const project = copyOf('recorded');
    for (const log of project.logs) rmSync(project.path(log));
    expect(outcomes(await project.run(['.']))).toEqual(all(project.tests, 'skipped'));
    expect(filesOf(project.dir, '-expected')).toEqual(project.logs);
    for (const log of project.logs) {
      // A log is always written in the newest spelling.
      const stored = readFileSync(
        path.join(corpus, 'recorded', log.replace('-older-spelling', '')),
        'latin1',
      );
      expect(project.read(log, 'latin1'), log).toBe(stored);
    }
  });

  const edits = {
    changed: (lines, at) => lines.with(at, `${lines[at].slice(0, -1)}#`),
    removed: (lines, at) => lines.toSpliced(at, 1),
    added: (lines, at) => lines.toSpliced(at, 0, lines[at]),
  };

  test.for(Object.keys(edits))('each recorded test fails when a line is %s', async (edit) => {
    const project = copyOf('recorded');
    for (const [index, log] of project.logs.entries()) {
      const lines = project.read(log, 'latin1').split('\n');
      const filled = lines.flatMap((line, at) => (line ? at : []));
      project.write(log, Buffer.from(edits[edit](lines, filled[index % filled.length]).join('\n'), 'latin1'));
    }
    const result = await project.run(['.']);
    expect(result.code).toBe(18);
    const verdicts = result.tests.flatMap(({ flows }) =>
      flows.map(({ status, message }) => (/is empty/.test(message) ? 'mismatched' : status)),
    );
    expect(verdicts).toEqual(project.logs.map(() => 'mismatched'));
    expect(result.tests.filter(({ outcome }) => outcome === 'passed' || outcome === 'skipped')).toEqual([]);
  });

  test('a suite over its media passes, but for what it skips with a reason', async () => {
    const project = createProject({
      'media.suite.ts': readFileSync(path.join(root, 'test/corpus/media.suite.ts')),
    });
    const env = { ...extraEnvironment, VALIDATEFLOW_CORPUS: path.resolve(corpus) };
    const recording = await project.run(['media.suite.ts#media-check'], { env });
    expect(recording.tests.filter(({ flows }) => flows[0]?.status === 'recorded')).toHaveLength(19);
    const { tests, report } = await project.run(['--timeout', '170', '.'], { env: { ...env, CI: 'true' } });
    expect(
      tests.filter(({ outcome }) => outcome !== 'passed').map(({ file, outcome }) => [file, outcome]),
    ).toEqual(
      ['media-check/make.sh', 'media-check/words.srt', 'playback/reverse_playback/tone.wav'].map((name) => [
        `media.suite.ts#${name}`,
        'skipped',
      ]),
    );
    expect([tests.length > 140, report.messages]).toEqual([true, []]);
  });
});
