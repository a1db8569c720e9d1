// Where and how the process of a test starts, from the options of the run.
import type { HostOptions, WarmUp } from '../gst/start-settings.js';
import { chooseDevice, type DeviceOptions } from '../host/choose-device.js';
import { shellWord } from '../support/display-path.js';
import { InputError } from '../support/input-error.js';
import { splitCommand } from '../support/shell-words.js';

export interface HostSettings extends DeviceOptions {
  /** A command that the host is started under, such as `valgrind --error-exitcode=1`. */
  readonly wrapper?: string;
  /** Finalizes the pipeline, and fails on the objects and buffers that are still alive. */
  readonly checkLeaks?: boolean;
}

export function hostOptions(settings: HostSettings, warmUp?: WarmUp): HostOptions {
  const { host, wrapper, checkLeaks } = settings;
  const device = chooseDevice(settings);
  if (device.command && wrapper !== undefined) {
    const source = host === undefined ? 'VALIDATEFLOW_HOST' : '--host';
    throw new InputError(
      `--wrapper is for the host of this machine, and ${source} names another. ` +
        'Put the wrapper into that command, as in "ssh board valgrind -q --error-exitcode=1 ./host".',
    );
  }
  return {
    ...device,
    wrapper: wrapper === undefined ? undefined : splitCommand(wrapper, '--wrapper'),
    tracesLeaks: checkLeaks,
    // It takes a second host, and the link to a device may have room for only one.
    warmUp: device.command ? undefined : warmUp,
    environment: device.command ? undefined : warmUp?.environment,
  };
}

/** To add to a command that is suggested to the user, which would otherwise run on this machine. */
export function deviceArguments({ host, hostDirs = [] }: DeviceOptions): string {
  const words = [
    ...(host === undefined ? [] : ['--host', host]),
    ...hostDirs.flatMap((dir) => ['--host-dir', dir]),
  ];
  return words.map((word) => ` ${shellWord(word)}`).join('');
}
