// Elements and pads that appear while a pipeline runs, and the messages that they post.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { expectFailure, playWell } from '../scenario/play.js';
import { createProject, frames } from '../support/project.js';

/** decodebin adds `matroskademux0` and `jpegdec0` from its streaming threads, and data follows at once. */
function decoding(rest = 'fakesink name=sink') {
  const file = createProject().path('a.mkv');
  const making = `${frames(5)} ! jpegenc ! matroskamux ! filesink location=${file}`;
  execFileSync('gst-launch-1.0', ['-q', ...making.split(' ')]);
  return `filesrc location=${file} ! decodebin ! ${rest}`;
}

describe('a late pad is logged from its first event', () => {
  test.each([
    ['by its name', 'jpegdec0:src'],
    ['by a part of its name', 'dec0:sr'],
    ['on an element that gains it later', 'matroskademux0:video_0'],
    ['by the name of the pad alone', 'video_0'],
    ['by a regular expression', '"jpeg[a-z]+0:src"'],
    ['by a wildcard', '"jpeg*:src"'],
    ['by its path', 'decodebin0/jpegdec0:src'],
  ])('%s', async (_, pad) => {
    const { matching } = await playWell({
      pipeline: decoding(),
      flows: [`pad=${pad}, record-buffers=true, logged-event-types={stream-start, segment, eos}`],
    });
    expect(matching(/^(?:event )?([\w-]+)/)).toEqual([
      ...['stream-start', 'segment'],
      ...Array(5).fill('buffer'),
      'eos',
    ]);
  });
});

test('caps that a late pad refuses are explained, though no config names it', async () => {
  const file = createProject().path('a.wav');
  const making = `audiotestsrc num-buffers=5 ! audio/x-raw,rate=8000 ! wavenc ! filesink location=${file}`;
  execFileSync('gst-launch-1.0', ['-q', ...making.split(' ')]);
  // playsink adds `aqueue` and the sink only once there is a stream for them.
  const sink = 'audio-sink="capsfilter caps=video/x-raw ! fakesink"';
  await expectFailure(
    { pipeline: `filesrc location=${file} ! wavparse ! playsink flags=audio+native-audio ${sink}` },
    /pad 'aqueue:sink'[^]*It takes video\/x-raw, and was offered audio\/x-raw/,
    'runtime::not-negotiated',
  );
});

describe('an action gets the routine messages of an element, posted before it began', () => {
  const wait = (type) => `wait, message-type=${type}`;
  const own = `export default { name: 'own', description: 'Waits.', run: (_, { waitForMessage }) => waitForMessage('stream-status') };`;
  test.each([
    ['state-changed', { actions: [wait('state-changed, target-element-name=src')] }],
    ['stream-status', { actions: [wait('stream-status')] }],
    ['in a loop', { actions: [`foreach, i=[0, 1], actions={ [${wait('stream-status')}] }`] }],
    ['named by a variable', { actions: ['set-vars, what=status', wait('"stream-$(what)"')] }],
    ['a custom action', { actions: ['own'], args: ['--require', './own.mjs'], files: { 'own.mjs': own } }],
  ])('%s', async (_, { actions, ...parts }) => {
    const { lines } = await playWell({
      pipeline: `${frames(1, 'is-live=true')} ! fakesink name=sink`,
      meta: 'handles-states=true',
      flows: ['pad=sink:sink, logged-event-types={eos}'],
      actions: ['pause', ...actions, 'checkpoint, text=heard', 'play'],
      ...parts,
    });
    expect(lines).toEqual([expect.stringContaining('heard'), expect.stringMatching(/^event eos/)]);
  });
});
