import { expect, test } from 'vitest';
import { buffers, source, stream } from '../expectations/explain/logs.js';
import { command, createProject, start } from '../support/project.js';

const lines = stream(buffers(9));
const logs = () =>
  createProject({
    old: source(lines).bytes,
    saved: lines.join('\r\n'),
    new: source(lines.toSpliced(5, 1)).bytes,
    empty: '',
    conflict: '<<<<<<< HEAD\n',
  });

test('logs that differ are explained', async () => {
  const { code, stdout } = await logs().cli(['diff', 'old', 'new']);
  expect(code).toBe(18);
  expect(stdout).toMatch(/^\* 1 buffer missing, at 0:00:00.200\n/);
  expect(stdout).toContain(`--- old\n+++ new\n@@ -4,5 +4,4 @@\n ${lines[3]}\n ${lines[4]}\n-${lines[5]}\n`);
});

test('logs that match say so, however they were saved', async () => {
  expect(await logs().cli(['diff', 'saved', 'old'])).toMatchObject({ code: 0, stdout: 'The logs match.\n' });
});

test('--json gives the explanation', async () => {
  const { stdout } = await logs().cli(['diff', '--json', 'old', 'new']);
  expect(JSON.parse(stdout)).toMatchObject({ matches: false, findings: [{ kind: 'missing', line: 6 }] });
});

test('a log may come from a pipe', async () => {
  const project = logs();
  const script = ['-c', '"$0" "$1" diff <(cat old) new', process.execPath, command];
  const { code, stdout } = await start('bash', script, { cwd: project.dir, env: project.environment() }).done;
  expect([code, stdout.split('\n')[0]]).toEqual([18, '* 1 buffer missing, at 0:00:00.200']);
});

test.each([
  [['old', 'absent'], 'absent: it does not exist'],
  [['old', '.'], 'it is a folder'],
  [['empty', 'empty'], 'nothing to compare'],
  [['conflict', 'old'], 'merge conflict'],
])('%j is refused', async (files, reason) => {
  expect(await logs().cli(['diff', ...files])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(reason),
  });
});
