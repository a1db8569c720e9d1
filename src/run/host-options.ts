// Where and how the process of a test starts, from the options of the run.
import type { HostOptions } from '../gst/start-settings.js';
import { hostCommand } from '../host/host-command.js';
import { InputError } from '../support/input-error.js';
import { splitCommand } from '../support/shell-words.js';

export interface HostSettings {
  /** A command that starts an exported host, such as `ssh board ./host`. By default VALIDATEFLOW_HOST. */
  readonly host?: string;
  /** A command that the host is started under, such as `valgrind --error-exitcode=1`. */
  readonly wrapper?: string;
  /** Finalizes the pipeline, and fails on the objects and buffers that are still alive. */
  readonly checkLeaks?: boolean;
}

export function hostOptions({ host, wrapper, checkLeaks }: HostSettings): HostOptions {
  const command = hostCommand(host, '--host');
  if (command && wrapper !== undefined) {
    const source = host === undefined ? 'VALIDATEFLOW_HOST' : '--host';
    throw new InputError(
      `--wrapper is for the host of this machine, and ${source} names another. ` +
        'Put the wrapper into that command, as in "ssh board valgrind --error-exitcode=1 ./host".',
    );
  }
  return {
    command,
    wrapper: wrapper === undefined ? undefined : splitCommand(wrapper, '--wrapper'),
    tracesLeaks: checkLeaks,
  };
}
