import { expect, test } from 'vitest';
import { logOf, mediaOf, outcomes, recorded, runAll, video, writeTests } from '../content/helpers.js';
import { createProject } from '../support/project.js';

const coloured = (pattern) => [video(`pattern=${pattern}`, { count: 1 }), 'reference-media=true'];
const inVariant = (file, variant = 'new') =>
  file.replace('expectations/', `expectations/variants/${variant}/`);
const stored = (project) =>
  Object.fromEntries(
    project
      .list()
      .flatMap((file) => (file.includes('-expected') ? [[file, project.read(file, 'base64')]] : [])),
  );
const asNew = ['--variant', 'new'];

test.each([
  ['-u', (project) => runAll(project, [...asNew, '-u'])],
  ['accept', async (project) => [await runAll(project, asNew), await project.cli(['accept'])]],
])('%s writes only the variant, and only while it differs from the base', async (_, update) => {
  const project = await recorded({ same: coloured('red'), other: coloured('red') });
  const base = stored(project);
  writeTests(project, { other: coloured('blue') });
  expect(outcomes(await runAll(project, asNew))).toEqual({ same: 'passed', other: 'failed' });
  await update(project);
  expect(stored(project)).toEqual({
    ...base,
    [inVariant(logOf('other'))]: expect.any(String),
    [inVariant(`${mediaOf('other')}/frame-000000.png`)]: expect.any(String),
  });
  const inCi = { env: { CI: '1', VALIDATEFLOW_VARIANT: 'new' } };
  expect(outcomes(await runAll(project, [], inCi))).toEqual({ same: 'passed', other: 'passed' });
  expect((await runAll(project, ['--variant', 'third'])).other.outcome).toBe('failed');

  // The variant's own file is preferred, even where the base would match.
  writeTests(project, { other: coloured('red') });
  expect((await runAll(project, [], inCi)).other.outcome).toBe('failed');
  await update(project);
  expect(stored(project)).toEqual(base);
});

test("--unreferenced never deletes another variant's files, nor a base that a variant hides", async () => {
  const project = await recorded({ a: coloured('red') });
  writeTests(project, { a: coloured('blue') });
  await runAll(project, [...asNew, '-u']);
  const [own, foreign] = ['new', 'old'].map((variant) =>
    inVariant('a/flow-expectations/log-gone-expected', variant),
  );
  project.write(foreign, 'event eos: (no structure)\n');
  const kept = stored(project);
  project.write(own, 'event eos: (no structure)\n');
  await runAll(project, [...asNew, '--unreferenced', 'delete']);
  expect(stored(project)).toEqual(kept);
  writeTests(project, { a: coloured('red') });
  expect((await runAll(project, ['--unreferenced', 'delete'])).a.outcome).toBe('passed');
  expect(stored(project)).toEqual(kept);
});

test('a variant cannot lead out of its folder', async () => {
  const project = createProject();
  writeTests(project, { a: coloured('red') });
  const { code, all } = await project.cli(['run', '.', '--variant', '../x']);
  expect([code === 0, all]).toEqual([false, expect.stringContaining('The variant "../x" is not valid')]);
  expect(stored(project)).toEqual({});
});
