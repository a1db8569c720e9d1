// Tests share a worker and a host, and must not notice.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createHarness } from '../../src/harness/index.js';
import {
  announcement,
  expectNoHarm,
  faultProject,
  faultyPlugin,
  kill,
  processesEnd,
  throughFaulty,
} from '../faults/helpers.js';
import { createProject, frames, testFile, wording } from '../support/project.js';

const env = faultyPlugin();
const plain = testFile({ pipeline: `${frames()} ! identity ! fakesink`, flows: ['pad=identity0:src'] });
const parentOf = (pid) => Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);

test('numbers, ranks, debug levels and output start afresh in each test', async () => {
  const project = createProject({
    'a.validatetest': plain,
    'b.validatetest': testFile({
      pipeline: throughFaulty('fault=print'),
      actions: ['remove-feature, name=identity', 'set-debug-threshold, debug-threshold=basesink:5'],
    }),
    'c.validatetest': plain,
  });
  const { tests } = await project.run(['-j', '1', '.'], { env });
  expect(tests.map(({ outcome }) => outcome)).toEqual(['skipped', 'passed', 'skipped']);
  const [first, last] = ['a', 'c'].map((name) =>
    project.read(`${name}/flow-expectations/log-identity0-src-expected`),
  );
  expect(last).toBe(first);
  expect(last).toContain('group-id=(uint)1');
  expect(tests[1].output).toMatch(/basesink[^]*an element prints/);
  expect(tests[2].output).toBe('');
});

const looping = `import { writeFileSync } from 'node:fs';
  export default { name: 'loop', description: '', run() { if (process.env.FIFO) writeFileSync(process.env.FIFO, '1'); for (;;); } };`;

test('a deadlock, and a custom action that loops for ever, end their own tests only', async () => {
  const project = faultProject(throughFaulty('fault=deadlock'), { env });
  project.write('loop.js', looping);
  project.write('b.validatetest', testFile({ meta: 'handles-states=true', actions: ['loop'] }));
  project.write('c.validatetest', testFile({}));
  const { tests } = await project.run(['-j', '2', '--timeout', '6', '--require', 'loop.js', '.']);
  expect(tests.map(({ outcome }) => outcome)).toEqual(['timeout', 'timeout', 'passed']);
  expect(wording(tests[1])).toContain('running loop');
  await processesEnd(project);
});

test('a killed command takes a custom action that loops with it', async () => {
  const project = faultProject(`${frames(-1)} ! fakesink name=sink sync=true`, {
    actions: ['loop'],
    env: { FIFO: 'fifo' },
  });
  project.write('loop.js', looping);
  const loops = announcement(project);
  const { child } = project.start(['run', '--require', 'loop.js', '.']);
  await loops;
  child.kill('SIGKILL');
  await processesEnd(project);
});

test('a host that is killed is an error, and the next test gets a new one', async () => {
  const project = faultProject(throughFaulty('announce=fifo fault=deadlock'), { env });
  project.write('b.validatetest', testFile({}));
  const hangs = announcement(project);
  const running = project.run(['-u', '-j', '1', '.']);
  kill(parentOf(await hangs));
  const { tests } = await running;
  expect(tests.map(({ outcome }) => outcome)).toEqual(['error', 'passed']);
  expect(wording(tests[0])).toMatch(/The host ended .* SIGKILL/);
  await expectNoHarm(project);
});

const header = (size, kind) => [size, kind, 1].map((number) => `\\${number.toString(8)}\\0\\0\\0`).join('');

test.each([
  ['a frame of no known kind', header(0, 99), /malformed/],
  ['a record shorter than its header', header(16, 5) + header(3, 0) + '\\0\\0\\0\\0', /malformed/],
  ['half a frame', `${header(100, 5)}abc`, /middle of a frame/],
  ['nothing', '', /ended early/],
])('a host that sends %s is an error', async (_, bytes, words) => {
  const project = faultProject(`${frames()} ! fakesink name=sink`);
  project.write('host', `read greeting <&3; printf '\\n%s Linux any\\n${bytes}' "$greeting" >&4`);
  const { code, test } = await project.run(['-u', '--wrapper', 'sh host', '.']);
  expect([code, test.outcome]).toEqual([18, 'error']);
  expect(wording(test)).toMatch(words);
  await expectNoHarm(project);
});

test('an element that crashes rejects the calls of its own harness only', async () => {
  Object.assign(process.env, env);
  const [crashing, other] = await Promise.all(
    ['faulty fault=segfault', 'identity'].map((element) =>
      createHarness(element, { inputCaps: 'a/b', timeout: 120_000 }),
    ),
  );
  await expect(crashing.feed(['a', 'b', 'c'])).rejects.toThrow(/crashed, with signal SIGSEGV/);
  await expect(crashing.getProperty('name')).rejects.toThrow('SIGSEGV');
  await crashing.close();
  await other.feed(['a']);
  expect(await other.pullAll()).toHaveLength(1);
  await other.close();
  expect(readFileSync('/proc/self/maps', 'utf8')).not.toContain('libgst');
});

test('an element that crashes as it stops rejects the closing', async () => {
  Object.assign(process.env, env);
  const harness = await createHarness('faulty fault=segfault-on-stop', {
    inputCaps: 'a/b',
    timeout: 120_000,
  });
  await harness.push('a');
  await expect(harness.close()).rejects.toThrow('SIGSEGV');
});
