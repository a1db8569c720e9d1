// A temporary project with the built package in its node_modules, as a user has it.
import { cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { createProject, root, start } from '../support/project.js';

export function userProject(files = {}) {
  const project = createProject({ 'package.json': '{ "type": "module" }', ...files });
  // A copy, since Vitest would transform a linked package as if it were the user's own code.
  for (const name of ['dist', 'package.json']) {
    cpSync(path.join(root, name), project.path(`node_modules/validateflow/${name}`), { recursive: true });
  }
  const link = (name, folder = path.join(root, 'node_modules', name)) =>
    symlinkSync(folder, project.path(`node_modules/${name}`));
  link('vitest', process.env.VITEST_UNDER_TEST);
  const node = (args, env) =>
    start(process.execPath, args, { cwd: project.dir, env: project.environment(env) }).done;

  /** `tests` are by name; `states` is the state of each. */
  async function vitest(args = [], env = {}) {
    const reporters = ['--reporter=verbose', '--reporter=json', '--outputFile=report.json'];
    const run = await node(['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...args], env);
    const results = JSON.parse(project.read('report.json')).testResults.flatMap(
      (file) => file.assertionResults,
    );
    return {
      code: run.code,
      output: stripVTControlCharacters(run.all),
      results,
      states: Object.fromEntries(results.map(({ fullName, status }) => [fullName, status])),
      failures: Object.fromEntries(results.map((test) => [test.fullName, test.failureMessages.join('\n')])),
    };
  }

  return { ...project, link, node, vitest };
}
