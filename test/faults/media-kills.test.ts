import { cpSync, existsSync, rmSync, watch } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recorded, video, writeTests } from '../content/helpers.js';

const folder = 'a/flow-expectations';
const rewrite = ['run', '-u', '.'];
const killCount = 16;

/** A project with old references of 30 frames, whose test now gives 20 other ones. */
async function changedProject() {
  const project = await recorded({ a: [video('pattern=red', { count: 30 }), 'reference-media=true'] });
  const files = () =>
    JSON.stringify(
      project
        .list(folder)
        .flatMap((name) => (name.startsWith('.') ? [] : [name, project.read(`${folder}/${name}`, 'base64')])),
    );
  const states = new Map([[files(), 'old']]);
  cpSync(project.path(folder), project.path('old'), { recursive: true });
  writeTests(project, { a: [video('pattern=blue', { count: 20 }), 'reference-media=true'] });
  const startedAt = performance.now();
  await project.cli(rewrite);
  const runMs = performance.now() - startedAt;
  states.set(files(), 'new');
  const restore = () => {
    rmSync(project.path(folder), { recursive: true });
    cpSync(project.path('old'), project.path(folder), { recursive: true });
  };
  /** What the next run finds. Only that finishes a replacement that was marked as ready. */
  const state = async () => {
    if (project.list(folder).some((name) => name.includes('.ready/'))) await project.cli(['run', '.']);
    return states.get(files()) ?? 'mixed';
  };
  return { project, runMs, restore, state };
}

test(`${killCount} kills of a recording leave the old references or the whole new set`, async () => {
  const { project, runMs, restore, state } = await changedProject();
  let killsWhileStoring = 0;
  for (const [index, permille] of fc.sample(fc.nat(1000), { seed: 1, numRuns: killCount }).entries()) {
    restore();
    // Storing is a small part of a run, so every other kill waits for the first change beside the references.
    const watcher = watch(project.path(folder));
    const storing = new Promise((resolve) => watcher.once('change', resolve));
    const { child, done } = project.start(rewrite);
    await Promise.race([done, index % 2 === 0 ? storing : setTimeout((permille / 1000) * runMs)]);
    child.kill('SIGKILL');
    watcher.close();
    const { code } = await done;
    if (project.list(folder).some((name) => name.startsWith('.'))) killsWhileStoring++;
    expect(code === 0 ? ['new'] : ['old', 'new']).toContain(await state());
  }
  expect(killsWhileStoring).toBeGreaterThan(0);
  expect((await project.cli(rewrite)).code).toBe(0);
  expect(project.list().filter((name) => name.includes('.validateflow-'))).toEqual([]);
});

test('so does a kill before each of the renames that replace them', async () => {
  const { project, restore, state } = await changedProject();
  project.write(
    'kill.cjs',
    `const fs = require('node:fs');
    const { renameSync } = fs;
    let left = Number(process.env.RENAMES);
    fs.renameSync = (from, to) => {
      if (to.includes('flow-expectations') && left-- === 0) process.kill(process.pid, 'SIGKILL');
      renameSync(from, to);
    };`,
  );
  const states = [];
  for (let renames = 0, signal = 'SIGKILL'; signal; renames++) {
    restore();
    ({ signal } = await project.cli(rewrite, {
      env: { RENAMES: String(renames), NODE_OPTIONS: '--require ./kill.cjs' },
    }));
    expect(existsSync(project.path(`${folder}/log-sink-sink-expected`))).toBe(true);
    states.push(await state());
  }
  expect(states).toEqual(['old', 'new', 'new', 'new', 'new']);
});
