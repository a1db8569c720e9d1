import { watch } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  expectation,
  expectNothingLeft,
  faultProject,
  kill,
  manyBuffers,
  oldContent,
  processesEnd,
  processesOf,
  temporaryFiles,
} from './helpers.js';

const killCount = 200;
const regenerate = ['run', '-u', '.'];

/** Storing is a small part of a run, so every other kill waits for the first change beside the expectation. */
const plans = fc
  .sample(fc.tuple(fc.constantFrom('command', 'test', 'both'), fc.nat(1000)), { seed: 1, numRuns: killCount })
  .map(([victim, permille], index) => ({ victim, fraction: permille / 1000, whileStoring: index % 2 === 0 }));

async function killedRun(project, { victim, fraction, whileStoring }, runMs) {
  const watcher = watch(project.path('expected'));
  const storing = new Promise((resolve) => watcher.once('change', resolve));
  const { child, done } = project.start(regenerate);
  await Promise.race([done, whileStoring ? storing : setTimeout(fraction * runMs)]);
  if (victim !== 'test') child.kill('SIGKILL');
  if (victim !== 'command') for (const pid of processesOf(project)) if (pid !== child.pid) kill(pid);
  watcher.close();
  const result = await done;
  await processesEnd(project);
  return result;
}

test(`${killCount} kills of a regeneration leave the old file or the whole new one`, async () => {
  const project = faultProject(manyBuffers(30_000));
  await project.cli(regenerate);
  const startedAt = performance.now();
  expect((await project.cli(regenerate)).code).toBe(0);
  const runMs = performance.now() - startedAt;
  const newContent = project.read(expectation);
  expect(newContent.length).toBeGreaterThan(1e6);

  let killsWhileStoring = 0;
  for (const plan of plans) {
    project.write(expectation, oldContent);
    const { code } = await killedRun(project, plan, runMs);
    const content = project.read(expectation);
    const state = content === newContent ? 'new' : content === oldContent ? 'old' : 'damaged';
    // A run may claim success only with the new file in place.
    expect(code === 0 ? ['new'] : ['old', 'new'], JSON.stringify(plan)).toContain(state);
    if (temporaryFiles(project).some((file) => file.startsWith('expected/'))) killsWhileStoring++;
  }
  expect(killsWhileStoring).toBeGreaterThan(0);

  expect((await project.cli(regenerate)).code).toBe(0);
  await expectNothingLeft(project);
}, 900_000);

test('runs that generate one file at once leave the whole log of one of them', async () => {
  const project = faultProject(manyBuffers(30_000));
  project.write('b.validatetest', project.read('a.validatetest').replace('30000', '20000'));
  const wholeLogs = [];
  for (const name of ['a', 'b']) {
    await project.run(['-u', `${name}.validatetest`]);
    wholeLogs.push(project.read(expectation));
  }
  for (let round = 0; round < 3; round++) {
    project.write(expectation, oldContent);
    const runs = await Promise.all([...'abab'].map((name) => project.run(['-u', `${name}.validatetest`])));
    expect(runs.map(({ test }) => test.outcome)).toEqual(Array(4).fill('skipped'));
    expect(wholeLogs.includes(project.read(expectation))).toBe(true);
    await expectNothingLeft(project);
  }
});
