import { describe, expect, test } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';

const flow = 'pad=sink:sink, record-buffers=true';
const expectation = 'a/flow-expectations/log-sink-sink-expected';
const stale = 'event eos: (no structure)\n';

test('a missing expectation is recorded, and then compared without being touched', async () => {
  const project = createProject({ 'a.validatetest': testFile({ flows: [flow] }) });
  expect(await project.run()).toMatchObject({
    code: 0,
    test: { file: 'a.validatetest', outcome: 'skipped' },
  });
  const recorded = project.read(expectation);
  expect((await project.run()).test.outcome).toBe('passed');
  project.write('a.validatetest', testFile({ pipeline: `${frames(4)} ! fakesink name=sink`, flows: [flow] }));
  const { code, test: result } = await project.run();
  expect([code, result.outcome, project.read(expectation)]).toEqual([18, 'failed', recorded]);
  expect(result.flows[0].actualFile).toMatch(/logs\/a-\w+\/log-sink-sink-actual$/);
});

describe('the first source that is set decides', () => {
  const global = (value) => ({ GST_VALIDATE_CONFIG: `validateflow, generate-expectations=${value}` });
  test.for([
    ['the flag over a config', ['-u'], global(false), '', true],
    ['the flag over a config', ['--generate-expectations', 'disabled'], global(true), '', false],
    ['a config over CI', [], { ...global(true), CI: 'true' }, '', true],
    ['CI over the pad', [], { CI: 'true' }, ', generate-expectations=true', false],
    ['the pad over auto', [], {}, ', generate-expectations=true', true],
    ['auto', [], {}, '', false],
  ])('%s: %j %j', async ([, args, env, own, isRewritten]) => {
    const project = createProject({
      'a.validatetest': testFile({ flows: [flow + own] }),
      [expectation]: stale,
    });
    expect((await project.run([...args, '.'], { env })).test.outcome).toBe(
      isRewritten ? 'skipped' : 'failed',
    );
    expect(project.read(expectation) !== stale).toBe(isRewritten);
  });
});

test('CI fails on a missing expectation, names the command that records it, and writes nothing', async () => {
  const project = createProject({ 'a.validatetest': testFile({ flows: [flow] }) });
  const { code, stdout } = await project.cli(['run', '.'], { env: { CI: 'true' } });
  expect(stdout).toMatch(/log-sink-sink-expected does not exist.*validateflow run -u a.validatetest/);
  expect([code, project.list()]).toEqual([18, ['a.validatetest']]);
});

test('a mismatch in one pad fails the test while another is new', async () => {
  const project = createProject({
    'a.validatetest': testFile({ flows: ['pad=src:src', flow] }),
    [expectation]: stale,
  });
  expect((await project.run()).test.outcome).toBe('failed');
  expect(project.list('a/flow-expectations')).toEqual(['log-sink-sink-expected']);
});

test('two tests that would rewrite one file are refused', async () => {
  const shared = (count) =>
    testFile({
      pipeline: `${frames(count)} ! fakesink name=sink`,
      flows: [`${flow}, expectations-dir=shared`],
    });
  const { tests } = await createProject({ 'a.validatetest': shared(1), 'b.validatetest': shared(2) }).run([
    '-u',
    '-j',
    '1',
    '.',
  ]);
  expect(tests.map(({ outcome }) => outcome)).toEqual(['skipped', 'error']);
});

test('a pad that vanishes from under a wildcard fails the test', async () => {
  const chain = (middle) =>
    testFile({ pipeline: `${frames()} ! ${middle} fakesink`, flows: ['pad="*:src"'] });
  const project = createProject({ 'a.validatetest': chain('identity name=middle !') });
  expect((await project.run()).test.flows.map(({ pad }) => pad)).toEqual([
    'src:src',
    'capsfilter0:src',
    'middle:src',
  ]);
  project.write('a.validatetest', chain(''));
  const { test: result } = await project.run();
  expect([result.outcome, result.messages[0].text]).toEqual([
    'failed',
    expect.stringContaining('log-middle-src-expected'),
  ]);
});
