// Buffers and events that could pass a pad unseen, and streams that never end.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createHarness } from '../../src/harness/index.js';
import { buffers, playWell } from '../scenario/play.js';
import { buildPlugin } from '../support/plugin.js';
import { createProject, frames, testFile, wording } from '../support/project.js';

const env = buildPlugin(path.join(import.meta.dirname, 'fickle.c'));

test('a pad whose functions are replaced, called through and put back logs everything once', async () => {
  const { logs } = await playWell({
    pipeline: `${frames(6)} ! fickle name=f ! fakesink name=sink`,
    flows: ['f', 'sink'].map((name) => `pad=${name}:sink, record-buffers=true, logged-event-types={eos}`),
    env,
  });
  const [entering, leaving] = logs;
  expect(entering.map((line) => /pts=0:00:00.(\d)|eos/.exec(line)[1] ?? 'eos')).toEqual([...'012345', 'eos']);
  // The tap must not change which function runs.
  expect(leaving.map((line) => line.includes('marker'))).toEqual([
    false,
    false,
    true,
    true,
    false,
    false,
    false,
  ]);
});

// After a thousand buffers the tap guards a pad in a cheaper way.
const many = 'fakesrc name=src num-buffers=3000';
const counted = ({ lines }) =>
  ['buffer', 'event eos'].map((start) => lines.filter((line) => line.startsWith(start)).length);

test('a busy pad whose functions are replaced loses nothing', async () => {
  const parts = {
    pipeline: `${many} ! fickle name=f ! fakesink`,
    flows: ['pad=f:sink, record-buffers=true'],
  };
  expect(counted(await playWell({ ...parts, env: { ...env, FICKLE_LATE: '1' } }))).toEqual([3000, 1]);
});

test('nor does one whose function is set from another thread', async () => {
  const pushes = (count) => `appsrc-push, target-element-name=src, fill-mode=zero, size=1, repeat=${count}`;
  const result = await playWell({
    pipeline: 'appsrc name=src ! fickle name=f ! fakesink async=false',
    flows: ['pad=f:sink, record-buffers=true'],
    actions: [
      pushes(1100),
      'set-properties, f::reset=true',
      pushes(5),
      'appsrc-eos, target-element-name=src',
    ],
    env: { ...env, FICKLE_LATE: '1' },
  });
  expect(counted(result)).toEqual([1105, 1]);
});

test('nor does one that is started again to pull', async () => {
  const result = await playWell({
    pipeline: `${many} can-activate-pull=true sizetype=fixed sizemax=1 ! fakesink name=sink`,
    meta: 'handles-states=true, ignore-eos=true',
    flows: ['pad=sink:sink, record-buffers=true'],
    actions: [
      'play',
      'wait, message-type=eos',
      'set-state, state=ready',
      'set-properties, sink::can-activate-pull=true',
      'pause',
      'stop',
    ],
  });
  expect(counted(result)[0]).toBeGreaterThan(3000);
});

test('a sink pad that pulls logs the bytes that it pulled', async () => {
  const source = createProject();
  const make = `-q audiotestsrc num-buffers=4 ! audio/x-raw,format=S16LE,channels=1 ! wavenc ! filesink location=a.wav`;
  execFileSync('gst-launch-1.0', make.split(' '), { cwd: source.dir });
  const { logs } = await playWell({
    pipeline: `filesrc name=file location=${source.path('a.wav')} ! wavparse name=parse ! fakesink`,
    flows: ['file:src', 'parse:sink'].map((pad) => `pad=${pad}, buffers-checksum=md5`),
  });
  const [given, pulled] = logs.map((lines) => lines.filter((line) => line.startsWith('buffer')));
  expect(pulled.length).toBeGreaterThan(2);
  expect(pulled).toEqual(given);
});

test('a buffer larger than the queue arrives whole', async () => {
  const harness = await createHarness('identity', { timeout: 120_000 });
  const data = Buffer.from(Uint32Array.from({ length: 1e6 }, (_, index) => index).buffer);
  await harness.push(data);
  expect((await harness.pull()).data.equals(data)).toBe(true);
  await harness.close();
});

test('an element that swallows EOS is named, and the logs so far are compared but never recorded', async () => {
  const text = (drop) =>
    testFile({
      pipeline: `${frames()} ! valve name=gate drop=${drop} ! fakesink name=sink async=false`,
      flows: [buffers],
    });
  const project = createProject({ 'a.validatetest': text(false) });
  const [{ expectationFile }] = (await project.run()).test.flows;
  const stored = project.read(path.relative(project.dir, expectationFile));
  project.write('a.validatetest', text(true));
  const [compared, regenerated] = await Promise.all(
    [[], ['-u', '--logs-dir', 'other']].map(
      async (flags) => (await project.run([...flags, '--timeout', '5', '.'])).test,
    ),
  );
  expect([compared.outcome, compared.flows[0].status]).toEqual(['timeout', 'mismatched']);
  expect(wording(compared)).toContain('EOS entered gate and did not leave');
  expect(wording(compared)).not.toContain('stop action');
  expect(regenerated.outcome).toBe('timeout');
  expect((await project.cli(['accept'])).code).toBe(18);
  expect(project.read(path.relative(project.dir, expectationFile))).toBe(stored);
});
