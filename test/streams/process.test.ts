// The built library in a process of its own.
import { expect, test } from 'vitest';
import { inTerminal } from '../cli/terminal.js';
import { root, start } from '../support/project.js';
import { userProject } from './user-project.js';

const expectation = 'flows/log-out-expected';
const script = (ending) => `
  import { Readable } from 'node:stream';
  import { createFlow } from 'validateflow';
  const flow = createFlow({ expectationsDir: 'flows', readChunk: (pts) => ({ pts, content: '' }) });
  const shift = Number(process.env.SHIFT ?? 0);
  await flow.tap('out', Readable.from([0, 1e9, 2e9].map((pts) => pts + shift))).toArray();
  ${ending}`;
const verifying = script('console.log((await flow.verify()).outcome);');

test('diff, review and accept work on its logs', async () => {
  const project = userProject({ 'check.js': verifying });
  const check = (shift) => project.node(['check.js'], { SHIFT: String(shift) });
  expect((await check(0)).stdout).toBe('skipped\n');

  const finding = 'pts +1 ms on 3 buffers';
  expect(await check(1e6)).toMatchObject({ code: 1, stderr: expect.stringContaining(finding) });
  const actual = project.list('logs').find((file) => file.endsWith('log-out-actual'));
  expect((await project.cli(['diff', expectation, `logs/${actual}`])).stdout).toContain(finding);
  expect((await project.cli(['accept'])).code).toBe(0);
  expect((await check(1e6)).stdout).toBe('passed\n');

  await check(2e6);
  const terminal = inTerminal(project, ['review']);
  await terminal.shows(/\[q\]uit\?/);
  expect(terminal.screen()).toContain(finding);
  terminal.type('a', 'Enter');
  await terminal.shows(/1 accepted/);
  expect((await check(2e6)).stdout).toBe('passed\n');
});

test('accept refuses a log once the file that made its flow has changed', async () => {
  const project = userProject({ 'check.js': verifying });
  await project.node(['check.js']);
  const recorded = project.read(expectation);
  await project.node(['check.js'], { SHIFT: '1' });
  project.write('check.js', `${verifying}\n// edited`);
  expect((await project.cli(['accept'])).all).toContain('check.js has changed since the run');
  expect(project.read(expectation)).toBe(recorded);
});

test('a flow that is never verified fails its process', async () => {
  const project = userProject({ 'check.js': script('') });
  expect(await project.node(['check.js'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('was never verified'),
  });
  expect(project.list('logs')).toEqual([]);
});

test('the example for node:test passes', async () => {
  const env = userProject().environment({ CI: 'true' });
  const args = ['--test', '--test-reporter=tap', 'fixtures/library/node-test.js'];
  const { code, stdout } = await start(process.execPath, args, { cwd: root, env }).done;
  expect([code, stdout]).toEqual([0, expect.stringContaining('# pass 1')]);
});

test.each(['chunk', 'whole', 1000])('1 GB framed by %s stays under 150 MB', async (frame) => {
  const project = userProject({
    'large.js': `
      import { PassThrough, Writable } from 'node:stream';
      import { pipeline } from 'node:stream/promises';
      import { createFlow } from 'validateflow';
      const flow = createFlow({ expectationsDir: 'flows', frame: ${JSON.stringify(frame)} });
      let bytes = 0;
      await pipeline(
        function* () {
          for (let count = 0; count < 2 ** 14; count++) {
            // Node 24 lets 150 MB of dead chunks pile up, tapped or not. Whatever the tap holds survives this.
            if (count % 512 === 0) gc();
            yield Buffer.alloc(2 ** 16, count);
          }
        },
        flow.tap('out', new PassThrough()),
        new Writable({ write: (chunk, encoding, done) => ((bytes += chunk.length), done()) }),
      );
      const { outcome } = await flow.verify();
      console.log(JSON.stringify({ outcome, bytes, peak: process.resourceUsage().maxRSS * 1024 }));`,
  });
  const result = JSON.parse((await project.node(['--expose-gc', 'large.js'])).stdout);
  expect(result).toMatchObject({ outcome: 'skipped', bytes: 2 ** 30 });
  expect(result.peak).toBeLessThan(150e6);
});
