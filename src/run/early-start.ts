// What the launcher starts before it has loaded the command, so that the two come up side by side. It imports little.
import type { ChildProcess } from 'node:child_process';
import { startSettings, type WarmUp } from '../gst/start-settings.js';
import { openLink, writeTo, type Link } from '../host/link.js';
import { encodeFrame, encodeSettings, wire } from '../host/wire.js';
import { workerVariable } from './protocol.js';

export interface EarlyStart {
  /** To a host that has been asked for the process of its first test. */
  readonly link?: Link;
  readonly worker?: ChildProcess;
}

/** Its own process group keeps Ctrl-C for the command, and lets one signal end all that a custom action started. */
export function spawnWorker(launcher: string): ChildProcess {
  return process.getBuiltinModule('node:child_process').spawn(process.execPath, [launcher], {
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    detached: true,
    windowsHide: true,
    env: { ...process.env, [workerVariable]: '1' },
  });
}

/** Undefined if that fails: the test then tries again, and reports the cause. */
export function startHostEarly(warmUp?: WarmUp): Link | undefined {
  try {
    const settings = encodeSettings(startSettings({ warmUp }));
    const link = openLink({ environment: warmUp?.environment });
    link.child.on('error', () => {});
    writeTo(link, encodeFrame(wire.VF_FRAME_FORK, 1, [settings]));
    return link.child.pid === undefined ? undefined : link;
  } catch {
    return undefined;
  }
}
