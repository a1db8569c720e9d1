// Which test starts when, and what it finds ready.
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildPlugin } from '../support/plugin.js';
import { createProject, testFile, wording } from '../support/project.js';

const threaded = buildPlugin(path.join(import.meta.dirname, 'libav.c'));

test('a plugin that starts a thread as it loads is not loaded ahead of the tests', async () => {
  const file = testFile({ pipeline: 'threaded fakesrc num-buffers=1 ! fakesink' });
  const project = createProject({ 'a.validatetest': file, 'b.validatetest': file, 'c.validatetest': file });
  const { tests } = await project.run(['-j', '1', '.'], { env: threaded });
  const outcomes = tests.map(({ outcome }) => outcome);
  expect(outcomes, tests.map(wording).join('\n')).toEqual(['passed', 'passed', 'passed']);
});

/** Each test notes its start, and then waits until two have started. So the first two names are those that were dealt first. */
async function firstTwo(project, args) {
  project.write('starts', '');
  const { code, all, tests } = await project.run([...args, '.'], {
    env: { XDG_CACHE_HOME: project.path('cache'), ...threaded },
  });
  expect(code, all).toBe(0);
  expect(tests.map(({ file }) => path.basename(file)[0])).toEqual(
    tests.map(({ file }) => path.basename(file)[0]).sort(),
  );
  return project.read('starts').split('\n').slice(0, 2).sort();
}

test('with several jobs, new tests and then the longest of the last run start first', async () => {
  const noting = (name) =>
    testFile({ meta: 'handles-states=true', actions: [`run-command, argv={sh, note.sh, ${name}}`, 'stop'] });
  const project = createProject({
    'note.sh': 'echo $1 >> starts; until [ $(wc -l < starts) -ge 2 ]; do sleep 0.01; done',
    ...Object.fromEntries([...'abc'].map((name) => [`${name}.validatetest`, noting(name)])),
  });
  expect(await firstTwo(project, ['-j', '2'])).toEqual(['a', 'b']);
  const file = `cache/${project.list('cache').find((name) => name.includes('durations'))}`;
  const known = JSON.parse(project.read(file));
  expect(known).toEqual(
    [...'abc'].map((name) => [expect.stringContaining(`${name}.validatetest`), expect.any(Number)]),
  );
  const longestLast = JSON.stringify(known.map(([name], index) => [name, index]));
  project.write(file, longestLast);
  project.write('d.validatetest', noting('d'));
  expect(await firstTwo(project, ['-j', '2', '--bail'])).toEqual(['a', 'b']);
  expect(await firstTwo(project, ['-j', '2'])).toEqual(['c', 'd']);
  project.write(file, '{"damaged');
  expect(await firstTwo(project, ['-j', '2'])).toEqual(['a', 'b']);
});
