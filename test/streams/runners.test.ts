// The built package from CommonJS, under each real test runner, with no configuration.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { root } from '../support/project.js';
import { userProject } from './user-project.js';

const bin = (file) => path.join(root, 'node_modules', file);
const [jest, mocha] = [bin('jest/bin/jest.js'), bin('mocha/bin/mocha.js')];

const testFile = (head) => `${head}
  const { PassThrough } = require('node:stream');
  const { createFlow } = require('validateflow');
  const { ENDING = 'verify', WORD = 'a' } = process.env;
  describe('words', () => {
    const lasting = createFlow({ expectationsDir: 'flows/lasting' });
    afterAll(() => (lasting.point('out', { recordBuffers: false }).end(), lasting.verify()));
    it('pass', async () => {
      const flow = createFlow({ expectationsDir: 'flows/words', buffersChecksum: 'raw-text' });
      await flow.tap('out', new PassThrough()).end(WORD).toArray();
      await flow[ENDING]?.();
    });
  });`;

const forMocha = 'const afterAll = after;';
const forNode = "const { describe, it, after: afterAll } = require('node:test');";

const projectWith = (head) => userProject({ 'package.json': '{}', 'a.test.js': testFile(head) });
const forgets = { ENDING: 'forget' };
const complaint = { code: 1, all: expect.stringMatching(/flows\/words was never verified/) };

describe.each([
  ['Jest', [jest, '--cacheDirectory=cache'], ''],
  ['Mocha', [mocha], forMocha],
  ['node:test', ['--test'], forNode],
])('%s', (name, args, head) => {
  const run = (project, env) => project.node([...args, 'a.test.js'], env);

  test('records, then fails on a change and on a flow that is never verified', async () => {
    const project = projectWith(head);
    expect(await run(project)).toMatchObject({ code: 0 });
    expect(project.list('flows')).toEqual(['lasting/log-out-expected', 'words/log-out-expected']);
    expect(await run(project, { WORD: 'b' })).toMatchObject({
      code: 1,
      all: expect.stringContaining('+buffer: content=b'),
    });
    expect(await run(project, forgets)).toMatchObject(complaint);
    expect(await run(project, { ENDING: 'discard' })).toMatchObject({ code: 0 });
  });
});

test.each(['--exit', '--parallel'])('a flow that is never verified fails mocha %s', async (flag) => {
  const args = [mocha, flag, '--jobs=2', 'a.test.js'];
  expect(await projectWith(forMocha).node(args, forgets)).toMatchObject(complaint);
});

test('require and import give the same classes', async () => {
  const project = userProject({
    'a.cjs': `import('validateflow').then(({ FlowError }) => console.log(FlowError === require('validateflow').FlowError));`,
  });
  expect((await project.node(['a.cjs'])).stdout).toBe('true\n');
});

test('the types serve a CommonJS module', async () => {
  const project = userProject({
    'a.cts': `import { createFlow } from 'validateflow';
      import { createHarness } from 'validateflow/harness';
      import { Minipass } from 'minipass';
      import { Writable } from 'node:stream';
      const flow = createFlow({ expectationsDir: 'flows' });
      flow.tap('a', new Minipass()).collect();
      flow.tap('b', new Writable()).cork();
      createHarness('identity').then((harness) => harness.record(flow, 'c'));
      // @ts-expect-error
      flow.tap('d', [1]);`,
  });
  for (const name of ['@types', 'minipass']) project.link(name);
  const options = '--noEmit --strict --skipLibCheck --module node16 --target esnext --types node a.cts';
  expect(await project.node([bin('typescript/bin/tsc'), ...options.split(' ')])).toMatchObject({
    code: 0,
    all: '',
  });
});
