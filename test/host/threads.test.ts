// Which thread a call runs on.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { expectFailure, playWell } from '../scenario/play.js';
import { buildPlugin } from '../support/plugin.js';
import { createProject, frames } from '../support/project.js';

const env = buildPlugin(path.join(import.meta.dirname, 'fickle.c'));
const onOwnThread = (value) =>
  `check-property, target-element-name=f, property-name=on-own-thread, property-value=${value}`;

function soundFile() {
  const folder = createProject();
  const make = '-q audiotestsrc num-buffers=4 ! flacenc ! filesink location=a.flac';
  execFileSync('gst-launch-1.0', make.split(' '), { cwd: folder.dir, stdio: 'pipe' });
  return `file://${folder.path('a.flac')}`;
}

test('an element is made, asked and stopped on one thread, but a check in a signal runs where that is emitted', async () => {
  await playWell({
    pipeline: `${frames()} ! fickle name=f ! fakesink name=sink signal-handoffs=true`,
    meta: 'handles-states=true',
    actions: [
      onOwnThread(true),
      `wait, target-element-name=sink, signal-name=handoff, non-blocking=true, check=[${onOwnThread(false)}]`,
      ...['pause', onOwnThread(true), 'play'],
    ],
    env,
  });
});

test('a check inside a signal can take the locks of the thread that emits it', async () => {
  const checking = (count) => ({
    pipeline: `playbin name=player uri=${soundFile()} audio-sink=fakesink`,
    meta: 'handles-states=true',
    actions: [
      `wait, target-element-name=player, signal-name=source-setup, non-blocking=true, check=[check-property, target-element-name=player, property-name=n-audio, property-value=${count}]`,
      'play',
    ],
  });
  await playWell(checking(0));
  await expectFailure(checking(1), /n-audio is 0/);
});

test('waiting for a signal leaves its result alone', async () => {
  const { times } = await playWell({
    pipeline: `uridecodebin name=decode uri=${soundFile()} ! audio/x-raw ! fakesink name=heard`,
    meta: 'handles-states=true',
    flows: ['pad=heard:sink, record-buffers=true'],
    actions: ['wait, target-element-name=decode, signal-name=autoplug-continue, non-blocking=true', 'play'],
  });
  expect(times.length).toBeGreaterThan(0);
});

test('streams can be selected where several threads announce one collection', async () => {
  const { matching } = await playWell({
    pipeline:
      'playbin3 uri=testbin://audio,num-buffers=2+video,num-buffers=2 audio-sink="fakesink name=heard" video-sink=fakesink',
    meta: 'handles-states=true',
    flows: ['pad=heard:sink, record-buffers=true'],
    actions: ['select-streams, indexes=<0>', 'play'],
  });
  expect(matching(/^(buffer)/)).toHaveLength(2);
});
