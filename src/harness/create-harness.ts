import { types } from 'node:util';
import { Rig } from '../gst/harness/rig.js';
import { chooseDevice } from '../host/choose-device.js';
import { invalidArgument } from '../streams/tap-options.js';
import { checkedFields, checkedText, checkedTimeout } from './arguments.js';
import { HarnessProcess } from './harness-process.js';
import type { Harness, HarnessOptions } from './harness.js';
import { RigHarness } from './rig-harness.js';

/** Just below Vitest's own timeout, whose message could not say what was waited for. */
const defaultTimeout = 4000;

/** `description` is an element or a launch line, as `gst-launch-1.0` takes it. */
export async function createHarness(description: string, options: HarnessOptions = {}): Promise<Harness> {
  checkedFields('The options object', options, [
    'inputCaps',
    'outputCaps',
    'clock',
    'timeout',
    'keepBuffers',
    'host',
    'hostDirs',
    'expectedCriticals',
  ]);
  const { inputCaps, outputCaps, clock = 'test', timeout = defaultTimeout, keepBuffers = true } = options;
  if (clock !== 'test' && clock !== 'system') throw invalidArgument('clock', clock, "'test' or 'system'");
  if (typeof keepBuffers !== 'boolean') throw invalidArgument('keepBuffers', keepBuffers, 'true or false');
  const { expectedCriticals } = options;
  if (expectedCriticals !== undefined && !types.isRegExp(expectedCriticals))
    throw invalidArgument('expectedCriticals', expectedCriticals, 'a regular expression');
  checkedTimeout(timeout);
  checkedText('description', description);
  const device = chooseDevice(options, { host: 'host', hostDirs: 'hostDirs' });

  const process = new HarnessProcess(device, timeout);
  const harness = await process.start(
    async () =>
      new RigHarness(await Rig.build(description, clock), process, {
        timeout,
        keepBuffers,
        expectedCriticals,
      }),
  );
  try {
    if (inputCaps !== undefined) await harness.setInputCaps(inputCaps);
    if (outputCaps !== undefined) await harness.setOutputCaps(outputCaps);
    return harness;
  } catch (error) {
    await harness.close().catch(() => {});
    throw error;
  }
}
