// The logs of fixtures/gst-validate were recorded by gst-validate 1.22.0, on Debian 12.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, root } from './support/project.js';

const folder = path.join(root, 'fixtures/gst-validate');

function copyOfTests() {
  const project = createProject();
  cpSync(folder, project.path('tests'), { recursive: true });
  const logs = project.list('tests').filter((name) => name.endsWith('-expected'));
  return { ...project, logs };
}

test('each log that gst-validate recorded is compared, and matches', async () => {
  const project = copyOfTests();
  const { tests, code } = await project.run(['tests'], { env: { CI: 'true' } });
  expect(tests.filter(({ outcome, flows }) => outcome !== 'passed' || flows.length === 0)).toEqual([]);
  const compared = tests.flatMap(({ flows }) => flows.map(({ expectationFile }) => expectationFile));
  expect(compared.sort()).toEqual(project.logs.map((log) => project.path(`tests/${log}`)));
  expect(code).toBe(0);
});

test('recorded anew, the logs are the same bytes', async () => {
  const project = copyOfTests();
  expect(project.logs.length).toBeGreaterThan(30);
  for (const log of project.logs) rmSync(project.path(`tests/${log}`));
  expect((await project.run(['tests'])).code).toBe(0);
  for (const log of project.logs)
    expect(project.read(`tests/${log}`, 'latin1'), log).toBe(readFileSync(path.join(folder, log), 'latin1'));
});
