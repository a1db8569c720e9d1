import { expect, test } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';
import { coloured, contentsOf, recordedProject } from './projects.js';

const stabilize = (project, ...options) => project.cli(['stabilize', '.', ...options]);

test('the random caps fields of an RTP payloader are named, and the printed config passes 20 runs', async () => {
  const pipeline = `${frames()} ! rtpvrawpay ! fakesink name=sink`;
  const flow = 'pad=sink:sink, record-buffer-lists=true';
  const project = createProject({ 'rtp.validatetest': testFile({ pipeline, flows: [flow] }) });
  const before = contentsOf(project);
  const { code, stdout } = await stabilize(project);
  expect(code).toBe(18);
  expect(stdout).toContain('* caps fields: seqnum-offset, ssrc, timestamp-offset\n');
  expect(contentsOf(project)).toEqual(before);

  const [, config] = /set this in its config.*\n +(.*)/.exec(stdout);
  expect(config).toBe('ignored-fields="caps={seqnum-offset, ssrc, timestamp-offset}"');
  project.write('rtp.validatetest', testFile({ pipeline, flows: [`${flow}, ${config}`] }));
  await project.run();
  const { tests } = await project.run(['.', '--repeat', '20']);
  expect(tests.map(({ outcome }) => outcome)).toEqual(Array(20).fill('passed'));
});

test('where buffers are dropped by chance, no filter is offered', async () => {
  // identity would not do: it drops the same buffers in every run.
  const pipeline = `${frames(100)} ! netsim drop-probability=0.3 ! fakesink name=sink`;
  const project = createProject({
    'a.validatetest': testFile({ pipeline, flows: ['pad=sink:sink, record-buffers=true'] }),
  });
  const { code, stdout } = await stabilize(project, '--runs', '3');
  expect(code).toBe(18);
  expect(stdout).toMatch(/the number of buffers varies[^]*No filter can help/);
  expect(stdout).not.toContain('ignored-');
});

test('a stable test is called stable, and its expectation and waiting mismatch stay', async () => {
  const project = await recordedProject('a');
  project.write('a.validatetest', coloured('blue'));
  await project.run();
  const before = contentsOf(project);
  expect(await stabilize(project, '--runs', '2')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('sink:sink: the same in all 2 runs'),
  });
  expect(contentsOf(project)).toEqual(before);
  expect(await project.cli(['accept'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Accepted'),
  });
});

test.each([
  ['cannot run', { pipeline: 'nosuchelement ! fakesink', flows: ['pad=sink:sink'] }, 'nosuchelement'],
  ['names no pad', {}, 'records no pad'],
  ['logs nothing', { flows: ['pad=sink:sink, logged-event-types={gap}'] }, /nothing was logged/i],
])('a test that %s is not called stable', async (_, definition, reason) => {
  const { code, stdout } = await stabilize(
    createProject({ 'a.validatetest': testFile(definition) }),
    '--runs',
    '2',
  );
  expect(code).toBe(18);
  expect(stdout).toMatch(reason);
  expect(stdout).not.toContain('the same in all');
});

test.each(['1', '2.5', 'many'])('--runs %s is wrong usage', async (runs) => {
  const project = createProject({ 'a.validatetest': coloured('red') });
  expect(await stabilize(project, '--runs', runs)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--runs'),
  });
});
