// What a harness does to the process around it.
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Rig } from '../../src/gst/harness/rig.js';
import { leaksTracer, liveObjects } from '../../src/gst/leaks.js';
import { HarnessProcess } from '../../src/harness/harness-process.js';
import { RigHarness } from '../../src/harness/rig-harness.js';
import { userProject } from '../streams/user-project.js';
import { root, testFile } from '../support/project.js';

test('1,000 harnesses leave no memory, threads or descriptors behind', async () => {
  const project = userProject({
    'many.js': `
      import { readdirSync } from 'node:fs';
      import { createFlow } from 'validateflow';
      import { createHarness } from 'validateflow/harness';
      const inputCaps = 'video/x-raw,format=GRAY8,width=320,height=240,framerate=10/1';
      const data = Buffer.alloc(320 * 240, 1);
      const samples = [];
      for (let count = 1; count <= 1000; count++) {
        const flow = createFlow({ expectationsDir: 'flows' });
        const harness = await createHarness('queue ! videorate ! identity sync=true', { inputCaps, timeout: 120000 });
        harness.record(flow, 'out');
        // Closing finds frames in the queue, in videorate and on the clock.
        for (const index of [0, 1, 2, 3]) await harness.push({ data, pts: index * 1e8 });
        await harness.crank();
        await harness.pull();
        await harness.close();
        flow.discard();
        if (count % 50 !== 0) continue;
        gc();
        const { rss, heapUsed } = process.memoryUsage();
        const [threads, files] = ['task', 'fd'].map((name) => readdirSync('/proc/self/' + name).length);
        samples.push({ rss, heapUsed, threads, files });
      }
      console.log(JSON.stringify(samples));`,
  });
  // The compilers and the allocators otherwise take over 1,000 rounds to settle, which would hide a leak.
  const steady = '--expose-gc --max-semi-space-size=1 --no-opt --no-maglev --no-sparkplug'.split(' ');
  const env = { G_DEBUG: 'fatal-warnings', MALLOC_ARENA_MAX: '1' };
  const { stdout, stderr } = await project.node([...steady, 'many.js'], env);
  expect(stderr).toBe('');
  const samples = JSON.parse(stdout);
  // From the harnesses 300 to 500 to those from 800 on. One lost frame each would add 38 MB.
  const least = (name, from) => Math.min(...samples.slice(from, from + 5).map((sample) => sample[name]));
  const growth = (name) => least(name, 15) - least(name, 5);
  expect(growth('rss')).toBeLessThan(6e6);
  expect(growth('heapUsed')).toBeLessThan(0.2e6);
  expect(growth('threads')).toBeLessThan(5);
  expect(growth('files')).toBe(0);
});

/** The objects that are alive after `use`, by the count of GStreamer's leak tracer. */
async function aliveAfter(description, use) {
  const process = new HarnessProcess({ tracesLeaks: true }, 120_000);
  const settings = { timeout: 120_000, keepBuffers: true };
  const create = async () => new RigHarness(await Rig.build(description, 'test'), process, settings);
  const harness = await process.start(create);
  // The process has to outlive the closing, to be asked.
  process.exit = process.end = async () => {};
  onTestFinished(() => HarnessProcess.prototype.end.call(process, 'The test is over.'));
  await use(harness);
  return process.run(() => liveObjects(leaksTracer()));
}

test("closing frees every object, by the count of GStreamer's leak tracer", async () => {
  const inputCaps = 'video/x-raw,format=GRAY8,width=4,height=4,framerate=10/1';
  const alive = (closes) =>
    aliveAfter('queue ! videorate ! identity sync=true', async (harness) => {
      await harness.setInputCaps(inputCaps);
      await harness.setOutputCaps(inputCaps);
      await harness.setProperty('videorate::silent', false);
      await harness.pushEvent({ type: 'tag', tags: 'title=a' });
      for (const pts of [0, 1e8, 2e8]) await harness.push({ data: Buffer.alloc(16), pts });
      await harness.crank();
      await harness.setOutputCaps('video/x-raw');
      if (closes) await harness.close();
    });
  expect((await alive(false)).join()).toContain('GstVideoRate');
  expect(await alive(true)).toEqual([]);
});

test('closing also frees requested pads, late pads and queries', async () => {
  const alive = await aliveAfter('funnel ! streamiddemux', async (harness) => {
    const add = (name) => harness.addInput(name, { pad: 'sink_%u', caps: 'a/b' });
    const [kept, removed, output] = [
      await add('kept'),
      await add('removed'),
      await harness.addOutput('src_0'),
    ];
    output.answerQuery('caps', { caps: 'a/b' });
    output.answerQuery('custom', { structure: 'a, b=1' });
    await kept.push('a');
    await removed.remove();
    await kept.query('caps', { filter: 'a/b' });
    await kept.query('custom', { structure: 'a' });
    await kept.query('allocation', { caps: 'a/b' });
    await output.pull();
    await harness.close();
  });
  expect(alive).toEqual([]);
});

test('a harness that is never closed neither holds nor crashes its process', async () => {
  const project = userProject({
    'forgets.js': `
      import { createHarness } from 'validateflow/harness';
      const harness = await createHarness('videotestsrc', { timeout: 120000 });
      console.log((await harness.pull()).pts);`,
  });
  expect(await project.node(['forgets.js'])).toMatchObject({ code: 0, all: '0n\n' });
});

test.each([['--pool=forks'], ['--pool=threads'], ['--no-isolate']])(
  'works in Vitest with %s',
  async (option) => {
    const file = `
    import { expect } from 'vitest';
    import { createHarness } from 'validateflow/harness';
    import { test } from 'validateflow/vitest';
    test.concurrent.for([1, 2])('passes %i', { timeout: 120000 }, async (count, { flow }) => {
      await using harness = await createHarness('queue', { timeout: 120000 });
      harness.record(flow, 'out');
      await harness.feed(Array(count).fill('a'));
      expect(await harness.pullAll()).toHaveLength(count);
    });
    test('leaves a source running', { timeout: 120000 }, async ({ flow }) => {
      await (await createHarness('videotestsrc', { timeout: 120000 })).pull();
      flow.point('out').end();
    });`;
    const project = userProject({ 'a.test.ts': file, 'b.test.ts': file, 'c.test.ts': file });
    for (const state of ['skipped', 'passed']) {
      const { code, results, output } = await project.vitest([option, '--maxWorkers=2']);
      expect([code, results.map(({ status }) => status)], output).toEqual([0, Array(9).fill(state)]);
    }
  },
);

test('says what to install where there is no GStreamer', async () => {
  const project = userProject({
    'a.js': `import { createHarness } from 'validateflow/harness';
      await createHarness('identity').catch((error) => console.log(error.message));`,
  });
  const { stdout } = await project.node(['a.js'], { VALIDATEFLOW_GSTREAMER_DIR: project.dir });
  expect(stdout).toContain('GStreamer is not installed');
});

test('works under Jest, with a flow and a test file', async () => {
  const project = userProject({
    'package.json': '{}',
    'a.validatetest': testFile({}),
    'a.test.js': `
      const { createFlow, runTest } = require('validateflow');
      const { createHarness } = require('validateflow/harness');
      test('harness', async () => {
        const flow = createFlow({ expectationsDir: 'flows' });
        const harness = await createHarness('queue', { timeout: 120000 });
        harness.record(flow, 'out');
        await harness.feed([Buffer.from('a'), new Int16Array(1)]);
        expect((await harness.pullAll()).map(({ data }) => data.length)).toEqual([1, 2]);
        await harness.close();
        await flow.verify();
      }, 120000);
      test('file', async () => expect((await runTest('a.validatetest')).outcome).toBe('passed'), 120000);`,
  });
  const { code, all } = await project.node([
    path.join(root, 'node_modules/jest/bin/jest.js'),
    '--cacheDirectory=cache',
  ]);
  expect([code, project.list('flows')], all).toEqual([0, ['log-out-expected']]);
  expect(all).not.toMatch(/did not exit|after.*torn down/);
});
