import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { patiently } from '../../support/device.js';
import { wording } from '../../support/project.js';
import { applicationProject, launch, python } from './programs.js';

const after = (ending) => ({ args: ['sh', '-c', `${launch().join(' ')}; echo last words >&2; ${ending}`] });

test.each([
  ['a non-zero exit status', after('exit 3'), /sh ended with exit code 3/],
  ['a signal', { script: 'play(make())\nos.abort()' }, /killed by signal SIGABRT/],
  ['a program that does not exist', { args: ['./missing'] }, /missing could not be started: No such file/],
  [
    'a file that is no program',
    { args: ['./app.py'] },
    /could not be started: Permission denied\. Make it executable/,
  ],
  ['a command line in one argument', { args: ['sh -c true'] }, /Each item of args is one argument/],
  ['no program', { args: [''] }, /names no program/],
  [
    'a program without GStreamer',
    { args: ['true'] },
    /made no pipeline: it was never seen to start GStreamer/,
  ],
  [
    'a program that makes no pipeline',
    { args: ['gst-inspect-1.0', 'fakesink'], flows: [] },
    /made no pipeline/,
  ],
  [
    'a pipeline-name that none has',
    { args: launch(), meta: 'pipeline-name=pipeline1' },
    /no pipeline named pipeline1.*pipeline0/,
  ],
  [
    '--check-leaks',
    { args: launch(), flags: ['--check-leaks'] },
    /--check-leaks cannot check an application/,
  ],
])('%s is an error, and records nothing', async (_, { flags = [], ...written }, words) => {
  const project = applicationProject(written);
  const { code, test: result } = await project.run([...flags, '.']);
  expect([code, result.outcome]).toEqual([18, 'error']);
  expect(wording(result)).toMatch(words);
  expect(existsSync(project.path('app'))).toBe(false);
});

test('a failure shows the end of the output, and -u keeps the expectation', async () => {
  const project = applicationProject({ ...after('exit $CODE') });
  await project.run(['.'], { env: { CODE: '0' } });
  project.write('app/flow-expectations/log-sink-sink-expected', 'old\n');
  const { code, all } = await project.cli(['run', '-u', '.'], { env: { CODE: '1' } });
  expect([code, project.log()]).toEqual([18, 'old\n']);
  expect(all).toContain('| last words');
});

test('a timeout ends the program and what it started, and records nothing', async () => {
  const project = applicationProject(after('sleep 1000 & echo $! > child; wait'));
  const { code, test: result } = await project.run(['--timeout', '3', '.']);
  expect([code, result.outcome]).toEqual([18, 'timeout']);
  expect(wording(result)).toMatch(/timed out after 3 s.*waiting for the program to end/);
  expect(existsSync(project.path('app'))).toBe(false);
  // A zombie has no link to its program.
  await expect.poll(() => existsSync(`/proc/${project.read('child').trim()}/exe`), patiently).toBe(false);
});

test('a host that dies takes the program with it, and records nothing', async () => {
  const script =
    'import time\nplay(make())\nopen("pid", "w").write(str(os.getpid()))\nos.kill(int(sys.argv[1]), 9)\ntime.sleep(1000)';
  const project = applicationProject({ script, args: ['sh', '-c', `${python} app.py $PPID; true`] });
  const { code, test: result } = await project.run();
  expect([code, result.outcome]).toEqual([18, 'error']);
  expect(wording(result)).toContain('The host ended in the middle of a test');
  expect(existsSync(project.path('app'))).toBe(false);
  await expect.poll(() => existsSync(`/proc/${project.read('pid')}/exe`), patiently).toBe(false);
});

test('a pad that never appears fails', async () => {
  const { test: result } = await applicationProject({ args: launch(), flows: ['pad=snk:sink'] }).run();
  expect(result.outcome).toBe('failed');
  expect(wording(result)).toMatch(/snk:sink never appeared. Did you mean sink:sink/);
});
