// `--wrapper` and `--check-leaks`.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { splitCommand } from '../../src/support/shell-words.js';
import { expectNoHarm, faultProject, faultyPlugin, throughFaulty } from '../faults/helpers.js';
import { playWell } from '../scenario/play.js';
import { frames, wording } from '../support/project.js';

const env = faultyPlugin();

async function regenerate(fault, ...flags) {
  const project = faultProject(throughFaulty(`fault=${fault}`), { env });
  return { project, ...(await project.run(['-u', '--timeout', '170', ...flags, '.'])) };
}

test('a leak fails --check-leaks by type and count, and only that', async () => {
  const { project, test: leaking, code } = await regenerate('leak', '--check-leaks');
  expect([code, leaking.outcome]).toEqual([18, 'failed']);
  expect(wording(leaking)).toMatch(/validateflow::leak: .*: 2 GstBuffer, 1 GstPad\.$/m);
  await expectNoHarm(project);
  expect((await regenerate('leak')).code).toBe(0);
});

test.each([
  [
    `${frames(20)} ! videobalance name=balance ! jpegenc ! decodebin ! fakesink name=sink`,
    'set-timed-value-properties, timestamp=0.0, balance::hue=0.5',
    'wait, target-element-name=balance, property-name=contrast, property-value=0.5, non-blocking=true',
    ...['pause', 'set-properties, balance::contrast=0.5', 'seek, start=0.0, flags=flush'],
    'check-current-pad-caps, target-element-name=sink, pad=sink, expected-caps=video/x-raw',
  ],
  [
    'appsrc name=feed format=time ! fakesink name=sink sync=true async=false',
    ...['appsrc-push, target-element-name=feed, fill-mode=zero, caps=a/b, pts=1.0', 'play', 'crank-clock'],
    'appsrc-eos, target-element-name=feed',
  ],
])('our own calls leak nothing on %s', async (pipeline, ...actions) => {
  const { test: result } = await playWell({
    pipeline,
    meta: 'handles-states=true',
    flows: ['pad=*:*, buffers-checksum=md5'],
    actions: [...actions, 'checkpoint', 'stop'],
    args: ['--check-leaks'],
  });
  expect(result.issues.filter(({ id }) => id === 'validateflow::leak')).toEqual([]);
});

test('an overrun fails under valgrind, and a clean element passes', async () => {
  const flags = ['--wrapper', 'valgrind --error-exitcode=9 --log-file=valgrind.log'];
  const [faulty, clean] = await Promise.all([regenerate('overrun', ...flags), regenerate('none', ...flags)]);
  expect([faulty.code, faulty.test.outcome]).toEqual([18, 'error']);
  expect(wording(faulty.test)).toMatch(/wrapper \(valgrind.*exit code 9/);
  expect(faulty.project.read('valgrind.log')).toMatch(/Invalid write of size 1[^]*overrun/);
  await expectNoHarm(faulty.project);
  expect(clean.code, clean.project.read('valgrind.log')).toBe(0);
});

test('gdb shows where an element crashed', async () => {
  const { test: result } = await regenerate(
    'segfault',
    '--wrapper',
    'gdb -q -batch -return-child-result -ex run -ex bt --args',
  );
  expect(result.outcome).toBe('error');
  expect(result.output).toMatch(/SIGSEGV[^]*transform/);
});

test("AddressSanitizer's runtime can be put under the host", async () => {
  const runtime = execFileSync('cc', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim();
  const wrapper = `env LD_PRELOAD=${runtime} ASAN_OPTIONS=detect_leaks=0`;
  expect((await regenerate('segfault', '--wrapper', wrapper)).test.output).toContain(
    'AddressSanitizer: SEGV',
  );
  expect((await regenerate('none', '--wrapper', wrapper)).code).toBe(0);
});

test('a wrapper that is not there, or hangs, leaves nothing behind', async () => {
  const missing = await regenerate('none', '--wrapper', 'no-such-wrapper');
  expect(wording(missing.test)).toMatch(/no-such-wrapper.*no such program/);
  const hanging = await regenerate('none', '--wrapper', 'sh -c "sleep 600"', '--timeout', '1');
  expect(hanging.test.outcome).toBe('timeout');
  await expectNoHarm(hanging.project);
});

test.each([`a  'b c'd "e \\" \\x" f\\ g ''`, `ssh -o 'A=1 2' host ./x`])(
  '%s is split as sh splits it',
  (line) => {
    const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' });
    expect(splitCommand(line, '--wrapper')).toEqual(printed.split('\n').slice(0, -1));
  },
);

test.each(['a "b', ' '])('%j is refused as a command', (line) => {
  expect(() => splitCommand(line, '--wrapper')).toThrow('--wrapper');
});
