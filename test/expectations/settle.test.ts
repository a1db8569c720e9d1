import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { generationMode } from '../../src/expectations/generation.js';
import { acceptPending } from '../../src/expectations/review/accept.js';
import { listPending } from '../../src/expectations/review/pending.js';
import { flowsOutcome, settleFlows } from '../../src/expectations/settle.js';
import { createProject } from '../support/project.js';

const [before, after] = ['event before\n', 'event after\n'];

/** Settles one flow for each `[mode, stored, logged]`. `kept()` gives the expectations as they now are. */
async function settle(cases, run = {}, project = createProject()) {
  project.write('test', 'meta');
  const flows = cases.map(([mode, stored, logged], pad) => {
    if (stored !== undefined) project.write(`expectations/${pad}`, stored);
    project.write(`logs/${pad}.tmp`, logged);
    const [recordingFile, actualFile] = ['tmp', 'actual'].map((end) => project.path(`logs/${pad}.${end}`));
    return {
      pad: `${pad}`,
      mode,
      recordingFile,
      actualFile,
      expectationFile: project.path(`expectations/${pad}`),
    };
  });
  const logsDir = project.path('logs');
  const sources = new Map([[project.path('test'), Buffer.from('meta')]]);
  const results = await settleFlows(flows, { logsDir, sources, recordCommand: 'record it', ...run });
  expect(project.list().filter((name) => name.endsWith('.tmp'))).toEqual([]);
  const kept = () =>
    flows
      .map(({ pad }) => `expectations/${pad}`)
      .map((name) => (project.list().includes(name) ? project.read(name) : undefined));
  return { project, logsDir, results, kept, outcome: flowsOutcome(results) };
}

test.each([
  ['auto', undefined, after, 'skipped', after],
  ['auto', before, before, 'passed', before],
  ['auto', before, after, 'failed', before],
  ['auto', before, '', 'failed', before],
  ['auto', undefined, '', 'error', undefined],
  ['auto', '', '', 'error', ''],
  ['auto', '\n', after, 'error', '\n'],
  ['enabled', before, after, 'skipped', after],
  ['enabled', before, '', 'error', before],
  ['disabled', undefined, after, 'failed', undefined],
  ['disabled', before, before, 'passed', before],
])('%s, with %j stored and %j logged: %s', async (mode, stored, logged, outcome, kept) => {
  const settled = await settle([[mode, stored, logged]]);
  expect([settled.outcome, ...settled.kept()]).toEqual([outcome, kept]);
});

test.each([
  ['another pad mismatches', ['auto', before, after], {}],
  ['another expectation is missing', ['disabled', undefined, after], {}],
  ['the run had a fault', ['auto', undefined, after], { fault: 'failed' }],
  ['the run was cut short', ['auto', undefined, after], { cutShort: true }],
])('nothing is stored when %s', async (_, other, run) => {
  const { outcome, kept } = await settle([['enabled', before, after], other], run);
  expect([outcome, ...kept()]).toEqual(['failed', before, other[1]]);
});

test('nothing is stored when one expectation cannot be', async () => {
  const project = createProject();
  mkdirSync(project.path('expectations/1/occupied'), { recursive: true });
  const { outcome, kept } = await settle(
    [
      ['enabled', before, after],
      ['enabled', undefined, after],
    ],
    {},
    project,
  );
  expect([outcome, kept()[0]]).toEqual(['error', before]);
});

test('a rewritten expectation keeps its mode, and a link stays a link', async () => {
  const project = createProject({ shared: before, 'expectations/other': '' });
  chmodSync(project.path('shared'), 0o640);
  symlinkSync('../shared', project.path('expectations/0'));
  await settle([['enabled', undefined, after]], {}, project);
  expect(project.read('shared')).toBe(after);
  expect(statSync(project.path('shared')).mode & 0o777).toBe(0o640);
  expect(lstatSync(project.path('expectations/0')).isSymbolicLink()).toBe(true);
});

test.each(['auto', 'disabled'])('a link that leads nowhere is not replaced in %s mode', async (mode) => {
  const project = createProject({ 'expectations/other': '' });
  symlinkSync('../moved', project.path('expectations/0'));
  const { outcome, results } = await settle([[mode, undefined, after]], {}, project);
  expect(outcome).toBe('error');
  expect(results[0].message).toContain('link');
  expect(lstatSync(project.path('expectations/0')).isSymbolicLink()).toBe(true);
});

describe('a pending mismatch', () => {
  test('can be accepted once', async () => {
    const { logsDir, kept } = await settle([['auto', before, after]]);
    await acceptPending(listPending(logsDir)[0]);
    expect([...kept(), listPending(logsDir)]).toEqual([after, []]);
  });

  test('goes when the test passes again', async () => {
    const { project, logsDir } = await settle([['auto', before, after]]);
    await settle([['auto', before, before]], {}, project);
    expect(listPending(logsDir)).toEqual([]);
  });

  test.each(['test', 'logs/0.actual', 'expectations/0'])('is refused once %s has changed', async (file) => {
    const { project, logsDir, kept } = await settle([['auto', before, after]]);
    project.write(file, 'event edited since\n');
    await expect(acceptPending(listPending(logsDir)[0])).rejects.toThrow('has changed');
    expect(kept()).not.toEqual([after]);
  });

  test.each([
    ['its run had a fault', after, { fault: 'crashed' }, 'its run crashed'],
    ['its log is empty', '', {}, 'is empty'],
  ])('is refused when %s', async (_, logged, run, reason) => {
    const { logsDir, kept } = await settle([['auto', before, logged]], run);
    await expect(acceptPending(listPending(logsDir)[0])).rejects.toThrow(reason);
    expect(kept()).toEqual([before]);
  });
});

describe('the generation rule', () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    [{ flag: 'auto', global: true, own: true }, 'true', 'auto'],
    [{ global: true, own: false }, 'true', 'enabled'],
    [{ own: true }, '1', 'disabled'],
    [{ own: true }, 'false', 'enabled'],
    [{ own: false }, '', 'disabled'],
    [{}, '0', 'auto'],
  ])('%j with CI=%s is %s', (sources, ci, mode) => {
    vi.stubEnv('CI', ci);
    expect(generationMode(sources)).toBe(mode);
  });
});
