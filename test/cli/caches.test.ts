// What makes a start fast must never change a result.
import { copyFileSync, mkdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildPlugin } from '../support/plugin.js';
import { createProject, testFile } from '../support/project.js';

const { GST_PLUGIN_PATH: built } = buildPlugin(path.join(import.meta.dirname, '../issues/lawless.c'));

test('compiled code is cached, and a damaged or unwritable cache does no harm', async () => {
  const project = createProject({ 'a.validatetest': testFile({}), blocked: '' });
  const outcome = async (cache) =>
    (
      await project.run(['.'], {
        env: { XDG_CACHE_HOME: project.path(cache), GST_REGISTRY: project.path('registry') },
      })
    ).test.outcome;
  expect(await outcome('cache')).toBe('passed');
  const files = project.list('cache');
  expect(files).toEqual([expect.stringMatching(/^validateflow\/code\/cli\.cjs-/)]);
  for (const file of files)
    project.write(`cache/${file}`, project.read(`cache/${file}`, null).subarray(0, 5000));
  expect([await outcome('cache'), await outcome('blocked')]).toEqual(['passed', 'passed']);
  expect(project.read(`cache/${files[0]}`, null).length).toBeGreaterThan(5000);
});

test('each way to run tests has its own compiled code, which a later run takes as it is', async () => {
  // The cache of a shorter run would be replaced by any later one that is slow.
  const project = createProject({
    'a.validatetest': testFile({ actions: ['wait, duration=1.0', 'stop'], meta: 'handles-states=true' }),
  });
  const env = { XDG_CACHE_HOME: project.path('cache'), GST_REGISTRY: project.path('registry') };
  const timeline = ['ges', '--mute', '+test-clip', 'red', 'duration=1.0', '--save-only', 'a.xges'];
  const caches = async (args) => {
    expect((await project.cli(args, { env })).code).toBe(0);
    return project.list('cache').map((file) => statSync(project.path(`cache/${file}`)).ino);
  };
  const first = await caches(['run', 'a.validatetest']);
  expect(first).toHaveLength(1);
  // One that V8 refused would be written anew.
  expect(await caches(['run', 'a.validatetest'])).toEqual(first);
  expect(await caches(timeline)).toHaveLength(2);
});

test('every test of a suite finds a plugin that is new since the last run', async () => {
  const usesPlugin = testFile({
    pipeline: 'fakesrc num-buffers=1 ! lawless ! fakesink',
    actions: ['run-command, argv={sh, -c, "test -z $GST_REGISTRY_UPDATE"}'],
  });
  const project = createProject(
    Object.fromEntries([1, 2, 3, 4].map((name) => [`${name}.validatetest`, usesPlugin])),
  );
  mkdirSync(project.path('plugins'));
  const env = { GST_PLUGIN_PATH: project.path('plugins'), GST_REGISTRY: project.path('registry') };
  const outcomes = async () =>
    (await project.run(['-j', '1', '.'], { env })).tests.map(({ outcome }) => outcome);
  expect(await outcomes()).toEqual(Array(4).fill('error'));
  copyFileSync(path.join(built, 'libgstlawless.so'), project.path('plugins/libgstlawless.so'));
  expect(await outcomes()).toEqual(Array(4).fill('passed'));
});
