// From CI back to the desk: logs that were made in one checkout, and are accepted in another.
import { cpSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';
import { coloured, contentsOf, expectationOf, outcomes } from './projects.js';

/** Records `files`, and then runs them as CI would after the product has changed: `$(LOOK)` differs. */
async function failedInCi(files, runs, whenFinished) {
  const ci = createProject(files, whenFinished);
  const env = (pattern) => ({
    GST_VALIDATE_CONFIG: `core, action=set-property, target-element-name=src, property-name=pattern, property-value=${pattern}`,
  });
  await ci.run(['.', '--logs-dir', 'first'], { env: env('red') });
  for (const args of runs) {
    const { code } = await ci.cli(['run', '.', '--logs-dir', 'logs', ...args], {
      env: { ...env('blue'), CI: 'true' },
    });
    expect(code).toBe(18);
  }
  return { ci, changed: { env: env('blue') } };
}

/** Another checkout of the same files, and the logs as a download that lies outside it. */
function download(ci) {
  const [desk, downloads] = [createProject(), createProject()];
  cpSync(ci.dir, desk.dir, { recursive: true });
  renameSync(desk.path('logs'), downloads.path('logs'));
  const logs = downloads.path('logs');
  return { desk, downloads, logs, accept: (...args) => desk.cli(['accept', '--logs-dir', logs, ...args]) };
}

describe('two shards that failed in one folder', () => {
  let [ci, changed, remove] = [];
  beforeAll(async () => {
    const files = { 'a.validatetest': coloured('black'), 'sub/b.validatetest': coloured('black') };
    const shard = (index) => ['--shard', `${index}/2`, '--reporter', 'json', '--output', `${index}.json`];
    ({ ci, changed } = await failedInCi(files, [shard(1), shard(2)], (removal) => (remove = removal)));
  });
  afterAll(() => remove());

  test('are merged, reviewed and accepted elsewhere, and then pass', async () => {
    const { desk, logs, accept } = download(ci);
    const before = contentsOf(ci);
    const merged = await desk.cli(['report', '1.json', '2.json', '--reporter', 'junit', '--logs-dir', logs]);
    expect(merged).toMatchObject({
      code: 18,
      stdout: expect.stringContaining('tests="2" failures="2" errors="0"'),
    });
    expect(merged.stdout).toContain(`+++ ${logs}`);
    expect((await desk.cli(['review', '--logs-dir', logs])).stdout.match(/content differs/g)).toHaveLength(2);
    expect(await accept()).toMatchObject({
      code: 0,
      stdout: `Accepted ${expectationOf('a')}\nAccepted ${expectationOf('sub/b')}\n`,
    });
    expect(outcomes(await desk.run(['.'], changed))).toEqual(['a passed', 'sub/b passed']);
    expect(contentsOf(ci)).toEqual(before);
  });

  test('are accepted from a subfolder of a git checkout with CRLF line ends', async () => {
    const { desk, logs } = download(ci);
    desk.write('.git/HEAD', '');
    for (const file of ['sub/b.validatetest', expectationOf('sub/b')])
      desk.write(file, desk.read(file).replaceAll('\n', '\r\n'));
    expect(await desk.cli(['accept', '--logs-dir', logs, '.'], { cwd: desk.path('sub') })).toMatchObject({
      code: 0,
      stdout: `Accepted ${expectationOf('b')}\n`,
    });
  });

  test.for([
    ['a.validatetest', /the test a.validatetest has changed/],
    [expectationOf('a'), /the expectation has changed/],
  ])('are refused once %s has changed', async ([file, reason]) => {
    const { desk, accept } = download(ci);
    desk.write(file, `${desk.read(file)}event eos: (no structure)\n`);
    const before = contentsOf(desk);
    expect(await accept('a.validatetest')).toMatchObject({ code: 18, stderr: expect.stringMatching(reason) });
    expect(contentsOf(desk)).toEqual(before);
  });

  // Each victim is a copy of the real expectation, so that no fingerprint gives the forgery away.
  const forgeries = {
    'a file that is no expectation': ({ desk }) => {
      desk.write('notes.txt', desk.read(expectationOf('a')));
      return { expectationFile: ci.path('notes.txt') };
    },
    'an expectation outside the checkout': ({ desk, downloads }) => {
      downloads.write('log-x-expected', desk.read(expectationOf('a')));
      return { expectationFile: downloads.path('log-x-expected') };
    },
    'a new file': () => ({ expectationFile: ci.path('log-new-expected') }),
    'a variant in another place': () => ({
      baseFile: ci.path(expectationOf('a')),
      expectationFile: ci.path('variants/x/evil.sh'),
    }),
    'the removal of an expectation': () => ({ removesVariant: true }),
    'a log from outside the folder': ({ downloads, logs }, { actualFile }) => {
      renameSync(path.join(logs, actualFile), downloads.path('secret'));
      symlinkSync(downloads.path('secret'), path.join(logs, actualFile));
      return {};
    },
  };

  test.for(Object.keys(forgeries))('cannot be made to ask for %s', async (name) => {
    const copy = download(ci);
    const { desk, downloads, accept } = copy;
    for (const file of downloads.list().filter((entry) => entry.endsWith('.json'))) {
      const entry = JSON.parse(downloads.read(file));
      if (entry.testFile.endsWith('/a.validatetest'))
        downloads.write(file, JSON.stringify({ ...entry, ...forgeries[name](copy, entry) }));
      else rmSync(downloads.path(file));
    }
    const before = [contentsOf(desk), contentsOf(downloads)];
    expect(await accept()).toMatchObject({
      code: 18,
      stderr: expect.stringMatching(/not an expectation|outside this checkout|checkout has no|not a file in/),
    });
    expect([contentsOf(desk), contentsOf(downloads)]).toEqual(before);
  });

  test('a folder with nothing usable is an error that says why', async () => {
    const { desk, downloads, logs } = download(ci);
    downloads.write('junk/pending-review/x.json', '{"pad": 1}');
    downloads.write('empty/.keep', '');
    const cases = [
      [downloads.path('gone'), /does not exist/],
      [downloads.path('empty'), /No mismatch is waiting in/],
      [downloads.path('junk'), /nothing usable.*x.json/],
      [downloads.dir, /no logs folder itself/],
    ];
    for (const [folder, reason] of cases)
      expect(await desk.cli(['accept', '--logs-dir', folder])).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(reason),
      });
    expect(await createProject().cli(['accept', '--logs-dir', logs])).toMatchObject({
      code: 18,
      stderr: expect.stringContaining('this checkout has no'),
    });
  });
});

test('reference pictures, a variant and a log outside the logs folder travel too', async () => {
  const pipeline = `${frames(2)} ! fakesink name=sink`;
  const files = {
    'a.validatetest': testFile({
      pipeline,
      flows: ['pad=sink:sink, reference-media=true, actual-results-dir=elsewhere'],
    }),
  };
  const { ci, changed } = await failedInCi(files, [['--variant', 'board']]);
  rmSync(ci.path('elsewhere'), { recursive: true });
  const { desk, accept } = download(ci);
  expect((await accept()).code).toBe(0);
  expect(
    desk.list('a/flow-expectations/variants/board').filter((name) => name.endsWith('.png')),
  ).toHaveLength(2);
  expect(outcomes(await desk.run(['.', '--variant', 'board'], changed))).toEqual(['a passed']);
});

test('--repeat keeps the log of each failing round, and a later pass does not withdraw it', async () => {
  const project = createProject({ input: 'same' });
  const pipeline = 'filesrc location=input ! fakesink name=sink';
  const parts = {
    pipeline,
    flows: ['pad=sink:sink, buffers-checksum=raw-text'],
    meta: 'handles-states=true',
  };
  project.write(
    'next.sh',
    'test -f rounds || exit 0\nhead -n 1 rounds | tr -d "\\n" > input\nsed -i 1d rounds\n',
  );
  project.write(
    'a.validatetest',
    testFile({ ...parts, actions: ['run-command, argv={ sh, next.sh }', 'play'] }),
  );
  await project.run();
  project.write('rounds', 'one\ntwo\nsame\n');
  const { tests } = await project.run(['--repeat', '3', '.']);
  expect(
    tests.map(({ outcome, flows }) => [
      outcome,
      /content=(\w+)/.exec(readFileSync(flows[0].actualFile, 'utf8'))[1],
    ]),
  ).toEqual([
    ['failed', 'one'],
    ['failed', 'two'],
    ['passed', 'same'],
  ]);
  expect((await project.cli(['review'])).stdout).toContain('content=two');
});
