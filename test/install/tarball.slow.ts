import { cpSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fileNameOf, parts } from '../../src/host/compile.js';
import { withoutGStreamer } from '../support/mounts.js';
import { createProject, root, start, wording } from '../support/project.js';
import { barsTest, expectMainJob, npmInstall, pathWith, succeed } from './helpers.js';

const consumer = createProject({ 'package.json': '{ "type": "module" }' }, afterAll);
const noCompiler = { PATH: pathWith(consumer, ['node']), XDG_CACHE_HOME: consumer.path('cache') };
const bin = (project) => project.path('node_modules/.bin/validateflow');
let tarball;

beforeAll(async () => {
  await succeed('npm', ['pack', '--pack-destination', consumer.dir], root);
  tarball = consumer.path(readdirSync(consumer.dir).find((name) => name.endsWith('.tgz')));
  await npmInstall(consumer, ['--ignore-scripts', tarball]);
});

test('it works with install scripts off and no compiler', () => expectMainJob(bin(consumer), noCompiler));

test('it holds its licences and every entry point, and no tests', () => {
  const files = consumer.list('node_modules/validateflow');
  const manifest = JSON.parse(consumer.read('node_modules/validateflow/package.json'));
  const entryPoints = JSON.stringify(manifest.exports).match(/dist\/[^"]+/g);
  expect(files).toEqual(expect.arrayContaining([...entryPoints, 'dist/THIRD-PARTY-NOTICES.txt']));
  expect(files.filter((file) => !file.startsWith('dist/'))).toEqual(['LICENSE', 'README.md', 'package.json']);
  expect(files.filter((file) => /\.test\.|\.validatetest$|\.tmp$/.test(file))).toEqual([]);
});

test('its types resolve on their own, and refuse a wrong option', async () => {
  consumer.write(
    'typed.ts',
    `import { createFlow } from 'validateflow';
    import * as harness from 'validateflow/harness';
    export const names: string[] = Object.keys(harness);
    export const flow = createFlow({ expectationsDir: 'expected', buffersChecksum: 'md5' });
    // @ts-expect-error There is no such checksum.
    createFlow({ expectationsDir: 'expected', buffersChecksum: 'md6' });`,
  );
  const types = ['--types', 'node', '--typeRoots', path.join(root, 'node_modules/@types')];
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'esnext', ...types];
  await succeed(path.join(root, 'node_modules/.bin/tsc'), [...options, 'typed.ts'], consumer.dir);
});

test('the harness works from it', async () => {
  consumer.write(
    'harness.js',
    `import { createHarness } from 'validateflow/harness';
    const harness = await createHarness('identity', { inputCaps: 'text/plain' });
    await harness.push({ data: Buffer.from('through'), pts: 0 });
    console.log(Buffer.from((await harness.pull()).data).toString());
    await harness.close();`,
  );
  expect(await succeed(process.execPath, ['harness.js'], consumer.dir, noCompiler)).toBe('through\n');
});

describe('on a platform that it has no host for', () => {
  function otherPlatform() {
    const project = createProject();
    cpSync(consumer.path('node_modules'), project.path('node_modules'), {
      recursive: true,
      verbatimSymlinks: true,
    });
    for (const part of parts)
      rmSync(project.path(`node_modules/validateflow/dist/native/${fileNameOf(part)}`));
    async function run(folder, env) {
      project.write(`${folder}/bars.validatetest`, barsTest(3));
      const options = {
        cwd: project.path(folder),
        env: project.environment({ ...env, XDG_CACHE_HOME: project.path('cache') }),
      };
      return JSON.parse((await start(bin(project), ['run', '--reporter', 'json', '.'], options).done).stdout);
    }
    return { project, run };
  }

  test('racing processes build one into the cache, which then needs no compiler', async () => {
    const { project, run } = otherPlatform();
    const reports = await Promise.all([...'abcd'].map((folder) => run(folder)));
    expect(reports.map(({ tests }) => tests[0].outcome)).toEqual(Array(4).fill('skipped'));
    expect(project.list('cache/validateflow').filter((file) => !file.startsWith('code/'))).toEqual([
      expect.stringMatching(/^host-\w+-/),
      expect.stringMatching(/^tap-\w+-.*\.so$/),
    ]);
    expect((await run('a', noCompiler)).tests[0].outcome).toBe('passed');
  });

  test('a missing compiler is named', async () => {
    const [result] = (await otherPlatform().run('a', noCompiler)).tests;
    expect(result.outcome).toBe('error');
    expect(wording(result)).toMatch(/no C compiler.*apt-get install gcc/);
  });
});

test('with no GStreamer it installs, and the stream library works', async () => {
  const project = createProject({
    'package.json': '{ "type": "module" }',
    'check.js': `import { createFlow } from 'validateflow';
      const flow = createFlow({ expectationsDir: 'expected', buffersChecksum: 'raw-text' });
      for await (const chunk of flow.tap('words', (async function* () { yield process.argv[2]; })())) console.error(chunk);
      console.log((await flow.verify()).outcome);`,
  });
  const [wrapper, ...args] = withoutGStreamer();
  await succeed(wrapper, [...args, 'npm', 'install', '--no-audit', '--prefer-offline', tarball], project.dir);
  const check = (word) =>
    start(wrapper, [...args, process.execPath, '--no-addons', 'check.js', word], {
      cwd: project.dir,
      env: project.environment(),
    }).done;
  expect(await check('one')).toMatchObject({ code: 0, stdout: 'skipped\n' });
  expect(await check('one')).toMatchObject({ code: 0, stdout: 'passed\n' });
  expect(await check('two')).toMatchObject({ code: 1, stderr: expect.stringContaining('content=one') });
});
