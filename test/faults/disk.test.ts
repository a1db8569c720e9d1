// Real full and read-only file systems, mounted where only the command under test can see them.
import { chmodSync, mkdirSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mayMount, withMounts } from '../support/mounts.js';
import { command, start, wording } from '../support/project.js';
import { expectation, expectNoHarm, faultProject, manyBuffers } from './helpers.js';

async function runThrough([wrapper, ...wrapperArgs], project, flags) {
  const args = [...wrapperArgs, process.execPath, command, 'run', '--reporter', 'json', ...flags, '.'];
  const result = await start(wrapper, args, { cwd: project.dir, env: project.environment() }).done;
  expect(result.stdout, result.stderr).not.toBe('');
  return { ...result, test: JSON.parse(result.stdout).tests[0] };
}

/** Puts `folder` on a disk of 64 KiB for the run, and copies back what the run left there. */
const onSmallDisk = (folder) =>
  withMounts(`mkdir -p ${folder}; mv ${folder} kept; mkdir ${folder}
    mount -t tmpfs -o size=64k none ${folder}; cp -a kept/. ${folder}; rm -r kept
    "$@" || code=$?
    cp -a ${folder} kept; umount ${folder}; rmdir ${folder}; mv kept ${folder}; exit $code`);

const onReadOnlyDisk = (folder) =>
  withMounts(`mkdir -p ${folder}; mount --bind -o ro ${folder} ${folder}; exec "$@"`);

describe.runIf(mayMount)('on a real file system', () => {
  test.each([
    ['expectations on a full disk', onSmallDisk('expected'), /expected.*the disk is full/],
    ['logs on a full disk', onSmallDisk('logs'), /logs.*the disk is full/],
    ['expectations on a read-only disk', onReadOnlyDisk('expected'), /expected.*read-only/],
    ['logs on a read-only disk', onReadOnlyDisk('logs'), /logs.*read-only/],
  ])('a regeneration with %s is an error', async (_, wrapper, message) => {
    const project = faultProject(manyBuffers(5000));
    const { code, test } = await runThrough(wrapper, project, ['-u']);
    expect([code, test.outcome]).toEqual([18, 'error']);
    expect(wording(test)).toMatch(message);
    await expectNoHarm(project);
  });

  test('a log that a full disk cut short does not match an expectation of the same length', async () => {
    const project = faultProject(manyBuffers(5000));
    await project.run(['-u', '.']);
    project.write(expectation, project.read(expectation).slice(0, 64 * 1024));
    const { test } = await runThrough(onSmallDisk('small'), project, ['--logs-dir', 'small']);
    expect(test.outcome).toBe('error');
    expect(wording(test)).toContain('the disk is full');
  });

  test('expectations on a read-only disk can be checked', async () => {
    const project = faultProject(manyBuffers(5));
    await project.run(['-u', '.']);
    expect((await runThrough(onReadOnlyDisk('expected'), project, [])).test.outcome).toBe('passed');
  });
});

test('a regeneration into a folder without write permission is an error', async () => {
  const project = faultProject(manyBuffers(5));
  mkdirSync(project.path('logs'));
  chmodSync(project.path('expected'), 0o555);
  onTestFinished(() => chmodSync(project.path('expected'), 0o755));
  const bindsRootToo = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : ['env'];
  const { code, test } = await runThrough(bindsRootToo, project, ['-u']);
  expect([code, test.outcome]).toEqual([18, 'error']);
  expect(wording(test)).toContain('permission denied');
  await expectNoHarm(project);
});

test('a report that cannot be written fails the run', async () => {
  const project = faultProject(manyBuffers(5));
  await project.run(['-u', '.']);
  const args = ['-c', '"$@" > /dev/full', 'sh', process.execPath, command, 'run', '--reporter', 'json', '.'];
  const { code, stderr } = await start('sh', args, { cwd: project.dir, env: project.environment() }).done;
  expect(code).not.toBe(0);
  expect(stderr).toContain('the disk is full');
  expect(stderr).not.toMatch(/^\s+at /m);
});
