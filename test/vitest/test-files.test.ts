import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { userProject } from '../streams/user-project.js';
import { frames, testFile } from '../support/project.js';

function projectWith(args, files) {
  const project = userProject({
    'all.test.js': `import { registerTestFiles } from 'validateflow/vitest'; registerTestFiles(${args});`,
    ...files,
  });
  return project;
}

const ofFrames = (count) =>
  testFile({
    pipeline: `${frames(count)} ! fakesink name=sink`,
    flows: ['pad=sink:sink, record-buffers=true'],
  });

test('test files go through CI without a file, record, pass, fail and update', async () => {
  const project = projectWith("'tests'", {
    'tests/a.validatetest': ofFrames(3),
    'tests/b.validatetest': ofFrames(3),
  });
  const states = (a, b) => ({ 'tests/a.validatetest': a, 'tests/b.validatetest': b });

  expect(await project.vitest([], { CI: 'true' })).toMatchObject({
    code: 1,
    states: states('failed', 'failed'),
  });
  expect(existsSync(project.path('tests/a'))).toBe(false);
  expect(await project.vitest()).toMatchObject({ code: 0, states: states('skipped', 'skipped') });

  project.write('tests/b.validatetest', ofFrames(2));
  const changed = await project.vitest();
  expect(changed).toMatchObject({ code: 1, states: states('passed', 'failed') });
  expect(changed.failures['tests/b.validatetest']).toContain('1 buffer missing');

  expect(await project.vitest(['-u'])).toMatchObject({ code: 0, states: states('skipped', 'skipped') });
  expect(await project.vitest([], { CI: 'true' })).toMatchObject({
    code: 0,
    states: states('passed', 'passed'),
  });
});

test('an error and a timeout fail their tests', async () => {
  const project = projectWith("['*.validatetest'], { timeout: 0.001 }", {
    'broken.validatetest': 'meta, args={',
    'endless.validatetest': ofFrames(-1),
  });
  expect((await project.vitest()).failures).toEqual({
    'broken.validatetest': expect.stringMatching(/Outcome: error\n.*broken\.validatetest:1/),
    'endless.validatetest': expect.stringContaining('Outcome: timeout'),
  });
});

test.each([
  ["'mistyped'", 'No test matched "mistyped"'],
  ['[]', 'Use at least one file'],
])('registering %s fails the run', async (args, message) => {
  expect(await projectWith(args).vitest()).toMatchObject({
    code: 1,
    output: expect.stringContaining(message),
  });
});
