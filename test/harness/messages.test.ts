// What elements say beside their data: messages on the bus, and GLib's log.
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createHarness } from '../../src/harness/index.js';
import { logsOf } from '../streams/helpers.js';
import { buildPlugin } from '../support/plugin.js';
import { open, sound, soundCaps } from './helpers.js';

test('messages are pulled by type, in order, and the others stay', async () => {
  const harness = await open('level name=meter interval=10000000', { inputCaps: soundCaps });
  const first = harness.pullMessage('element');
  await harness.feed([sound(0, 100), sound(1, 100)]);
  expect(await first).toMatchObject({
    type: 'element',
    source: 'meter',
    name: 'level',
    fields: { timestamp: 0n },
  });
  expect((await harness.pullMessage('element')).fields.timestamp).toBe(10_000_000n);
  expect((await harness.pullMessage()).type).toBe('state-changed');
  await expect(harness.pullMessage('tag', { timeout: 1 })).rejects.toThrow(
    /message "tag". Waiting are: .*state-changed/,
  );
});

test.each([
  ['fakesrc ! identity name=it error-after=2', 'Failed after iterations'],
  ['filesrc name=it location=/no/such/file', 'not found'],
])('the error of "%s" can be waited for, and closing then holds', async (description, words) => {
  const harness = await open(description);
  expect(await harness.pullMessage('error')).toMatchObject({
    source: 'it',
    fields: { message: expect.stringContaining(words) },
  });
  await harness.close();
});

test('an error ends the wait for another message', async () => {
  const harness = await open('fakesrc ! identity error-after=2');
  await expect(harness.pullMessage('tag')).rejects.toThrow('Failed after iterations');
});

describe('a GLib critical', () => {
  const plugin = buildPlugin(path.join(import.meta.dirname, '../faults/faulty.c'));
  const words = 'GLib critical: the faulty element complains';

  function openFaulty(fault, options) {
    for (const [name, value] of Object.entries(plugin)) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    return createHarness(`faulty fault=${fault}`, { timeout: 120_000, inputCaps: 'a/b', ...options });
  }

  test('rejects the push, and keeps the log from being recorded', async () => {
    const recording = logsOf(async (flow) => {
      const harness = await openFaulty('critical');
      harness.record(flow, 'out');
      await expect(harness.feed(['a', 'b', 'c'])).rejects.toThrow(words);
      await harness.close();
    });
    await expect(recording).rejects.toThrow(words);
  });

  test.each(['critical-on-creation', 'critical-on-stop'])('is not missed: %s', async (fault) => {
    const use = async () => {
      const harness = await openFaulty(fault);
      await harness.push('a').finally(() => harness.close());
    };
    await expect(use()).rejects.toThrow(words);
  });

  test('that is expected fails nothing', async () => {
    const harness = await openFaulty('critical', { expectedCriticals: /complains/ });
    await harness.feed(['a', 'b', 'c']);
    expect(await harness.pullAll()).toHaveLength(3);
    await harness.close();
  });
});
