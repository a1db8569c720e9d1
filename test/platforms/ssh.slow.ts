import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportedHost, patiently, processesOf, whenRecording } from '../support/device.js';
import { createProject, frames, testFile, wording } from '../support/project.js';
import { copyOfCorpus, notPassed } from './installed.js';
import { startSshd } from './sshd.js';

const exported = exportedHost();

test('the recorded corpus passes through ssh, with only its media on the device', async () => {
  const project = copyOfCorpus(['recorded']);
  const { home, host, command } = await startSshd(exported, project.dir);
  cpSync(project.path('recorded/media'), home.path('tests/media'), { recursive: true });

  const unmapped = await project.run(['--host', command, 'recorded/pull-mode.validatetest']);
  expect(unmapped.code).toBe(18);
  expect(wording(unmapped.test)).toContain('map $(test_dir) with --host-dir');

  const mapping = ['--host-dir', `recorded=${home.path('tests')}`];
  const result = await project.run(['--host', command, ...mapping, '.'], { env: { CI: 'true' } });
  expect(notPassed(result)).toEqual([]);
  expect(result.tests).toHaveLength(32);
  await expect.poll(() => processesOf(host), patiently).toEqual([]);
});

test('a link that is cut while recording changes no expectation, and leaves no process there', async () => {
  const flows = ['pad=sink:sink, buffers-checksum=md5'];
  const project = createProject({
    'a.validatetest': testFile({ pipeline: `${frames(-1, 'is-live=true')} ! fakesink name=sink`, flows }),
    'a/flow-expectations/log-sink-sink-expected': 'event eos: (no structure)\n',
  });
  const { host, ssh, command } = await startSshd(exported, project.dir);
  const running = project.run(['-u', '--timeout', '300', '--host', command, '.']);
  await whenRecording(project);
  expect(processesOf(host)).toHaveLength(2);

  const [client] = processesOf(...ssh);
  process.kill(client, 'SIGKILL');
  const result = await running;
  expect([result.code, result.test.outcome]).toEqual([18, 'error']);
  expect(wording(result.test)).toMatch(/The host \(.*ssh.*\) .* with signal SIGKILL/);
  expect(project.list('a')).toEqual(['flow-expectations/log-sink-sink-expected']);
  expect(project.read('a/flow-expectations/log-sink-sink-expected')).toBe('event eos: (no structure)\n');
  await expect.poll(() => processesOf(host), patiently).toEqual([]);
});

test('a device that cannot be reached fails in the words of ssh', async () => {
  const project = createProject({ 'a.validatetest': testFile({ flows: ['pad=sink:sink'] }) });
  const { command, stop } = await startSshd(exported, project.dir);
  await stop();
  const result = await project.run(['--host', command, '.']);
  expect(result.code).toBe(18);
  expect(wording(result.test)).toMatch(
    /did not start: it ended with exit code 255\.\nssh: .*Connection refused/,
  );
});
