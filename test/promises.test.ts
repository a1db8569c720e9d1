// fixtures/promises is a user's project, written and recorded at commit f51e3ef. It must keep working as it
// is: where one of these tests fails, mend validateflow, and leave that folder alone.
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { userProject } from './streams/user-project.js';
import { root } from './support/project.js';

const inCi = { CI: 'true' };
const { dependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

function oldProject() {
  const project = userProject();
  cpSync(path.join(root, 'fixtures/promises'), project.dir, { recursive: true });
  for (const name of ['@types', ...Object.keys(dependencies)]) project.link(name);
  return project;
}

test('its test files match their logs', async () => {
  const project = oldProject();
  const { tests, code } = await project.run(['pipelines', '--require', 'actions.ts'], { env: inCi });
  expect(tests.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
  const compared = tests.flatMap(({ flows }) => flows.map(({ expectationFile }) => expectationFile));
  const stored = project.list('pipelines').filter((name) => name.endsWith('-expected'));
  expect(compared.sort()).toEqual(stored.map((name) => project.path(`pipelines/${name}`)));
  expect(code).toBe(0);
});

test('its program compiles against the types, and runs', async () => {
  const project = oldProject();
  expect(await project.node([path.join(root, 'node_modules/typescript/bin/tsc')])).toMatchObject({
    all: '',
    code: 0,
  });
  expect(await project.node(['program.js'], inCi)).toMatchObject({
    all: 'streams\nmismatch\nlogs\ntestFile\nharness\n',
    code: 0,
  });
});

test('its Vitest tests find their logs', async () => {
  const { results, code, output } = await oldProject().vitest([], inCi);
  expect(
    results.map(({ status }) => status),
    output,
  ).toEqual(Array(4).fill('passed'));
  expect(code).toBe(0);
});

test('its script gets the same exit codes and JSON', async () => {
  expect(await oldProject().node(['commands.js'])).toMatchObject({ all: 'kept\n', code: 0 });
});
