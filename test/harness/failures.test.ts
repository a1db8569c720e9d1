import { describe, expect, test } from 'vitest';
import { Rig } from '../../src/gst/harness/rig.js';
import { HarnessProcess } from '../../src/harness/harness-process.js';
import { Session } from '../../src/harness/session.js';
import { createHarness } from '../../src/harness/index.js';
import { frame, gray, open } from './helpers.js';

describe('an element that fails', () => {
  test('rejects the push and all that follows, with its own words', async () => {
    const harness = await open('identity name=faulty error-after=1');
    const words = 'faulty reported an error: Failed after iterations as requested';
    await expect(harness.push('a')).rejects.toThrow(words);
    await expect(harness.pull()).rejects.toThrow(words);
    await expect(harness.end()).rejects.toThrow(words);
  });

  test('does not pass for a stream that ended', async () => {
    const harness = await open('fakesrc ! identity error-after=3');
    await expect(harness.pullAll()).rejects.toThrow('Failed after iterations');
  });

  test('rejects the closing, if no call has shown its error', async () => {
    // No real element can be made to fail strictly between two calls.
    const process = new HarnessProcess({}, 120_000);
    const create = async () =>
      new Session(await Rig.build('identity', 'test'), process, { timeout: 120_000 });
    const session = await process.start(create);
    session.waiting.fail('an error after the last call');
    await expect(session.close()).rejects.toThrow('an error after the last call');
  });

  test('to start says why', async () => {
    const harness = await open('filesrc location=/no/such/file');
    await expect(harness.pull()).rejects.toThrow('/no/such/file');
  });

  test('to take the caps says which it takes', async () => {
    const harness = await open('volume', { inputCaps: gray() });
    await expect(harness.push(frame(0))).rejects.toThrow(/were refused. It takes: audio\/x-raw/);
  });

  test('to negotiate points at the caps', async () => {
    const harness = await open('videoscale');
    await expect(harness.push(frame(0))).rejects.toThrow(/"not-negotiated". Set input caps|not negotiated/);
  });
});

describe('a wait that cannot end', () => {
  test('times out, says for what, and leaves the harness usable', async () => {
    const harness = await open('identity');
    const soon = { timeout: 1 };
    await expect(harness.pull(soon)).rejects.toThrow('Timed out after 1 ms waiting for a buffer');
    await expect(harness.pullEvent('tag', soon)).rejects.toThrow('waiting for the event "tag"');
    await expect(harness.pullUpstreamEvent('seek', soon)).rejects.toThrow('waiting for the event "seek"');
    await expect(harness.crank(soon)).rejects.toThrow('waiting for anything to wait on the clock');
    expect(await harness.push('a')).toBe('ok');
  });

  test('times out in a push, after which the harness still closes', async () => {
    const harness = await open('identity sync=true', { timeout: 20 });
    await expect(harness.push({ data: 'a', pts: 1e9 })).rejects.toThrow(
      'waiting for the element to take a buffer',
    );
    await harness.close();
  });

  test('ends when the harness is closed', async () => {
    const harness = await open('identity');
    const pulled = expect(harness.pull()).rejects.toThrow('The harness is closed');
    await harness.close();
    await pulled;
  });
});

test('every call is refused after closing, when what it would touch is freed', async () => {
  const harness = await open('identity');
  await harness.push('a');
  await harness.close();
  const calls = {
    ...{
      setInputCaps: ['a/b'],
      setOutputCaps: ['a/b'],
      setProperty: ['silent', true],
      getProperty: ['silent'],
    },
    ...{ push: ['a'], pushEvent: [{ type: 'eos' }], pushUpstreamEvent: [{ type: 'reconfigure' }] },
    ...{ feed: [['a']], end: [], pull: [], tryPull: [], pullAll: [], pullEvent: [], pullUpstreamEvent: [] },
    ...{ crank: [], advanceClock: [1] },
  };
  for (const [method, args] of Object.entries(calls)) {
    await expect(harness[method](...args), method).rejects.toThrow('The harness is closed');
  }
});

test.each([
  [['nosuchelement'], 'The element "nosuchelement" is not installed'],
  [['identity ! ! identity'], 'The pipeline cannot be built'],
  [[''], 'description'],
  [['identity', { inputcaps: 'a/b' }], /no field "inputcaps".*inputCaps/],
  [['identity', { inputCaps: 'a/b, width=[1, 2]' }], 'are not fixed'],
  [['identity', { outputCaps: '?' }], 'is not valid caps'],
  [['identity', { timeout: -1 }], 'timeout: -1 is not valid'],
  [['videotestsrc', { inputCaps: 'a/b' }], 'has no input'],
  [['tee', { outputCaps: 'a/b' }], 'end with " ! identity"'],
])('createHarness(%j) is refused', async (args, message) => {
  await expect(createHarness(...args)).rejects.toThrow(message);
});

test.each([
  ['push', [{ data: 'a', timestamp: 1 }], 'A buffer has no field "timestamp"'],
  ['push', [{ data: 'a', pts: -1 }], 'pts: -1 is not valid'],
  ['push', [{ data: 'a', flags: ['key'] }], 'no buffer flag "key"'],
  ['push', [7], 'Use bytes or a string'],
  ['feed', [Buffer.from('a')], 'Use an array'],
  ['pushEvent', ['eos'], 'an object with a "type"'],
  ['pushEvent', [{ type: 'seek' }], 'no downstream event "seek"'],
  ['pushEvent', [{ type: 'segment', rate: 0 }], 'rate: 0 is not valid'],
  ['pushEvent', [{ type: 'segment', start: 5, stop: 4 }], 'stop: 4 is not valid'],
  ['pushEvent', [{ type: 'tag', tags: '=' }], 'GStreamer cannot read "="'],
  ['pushUpstreamEvent', [{ type: 'qos', proportion: 1, diff: -2, timestamp: 1 }], 'diff: -2 is not valid'],
  ['setProperty', ['silent', true], 'Say which element has "silent"'],
  ['setProperty', ['identity::silent', true], 'There are several of identity'],
  ['setProperty', ['frist::silent', true], /no element "frist".*first/],
  ['setProperty', ['first::silnet', true], /no property "silnet".*silent/],
  ['setProperty', ['first::drop-probability', 2], 'cannot be 2. The nearest it takes is 1'],
  ['setProperty', ['first::datarate', 'fast'], 'It takes a gint'],
  ['advanceClock', [-1], 'advanceClock: -1 is not valid'],
  ['pull', [100], 'Use an object'],
])('%s(%j) is refused, and the harness goes on', async (method, args, message) => {
  const harness = await open('identity name=first ! identity');
  await expect(harness[method](...args)).rejects.toThrow(message);
  expect(await harness.push('a')).toBe('ok');
});
