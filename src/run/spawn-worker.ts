// Apart from worker-process.ts, so that the launcher can start a worker before it has loaded anything else.
import type { ChildProcess } from 'node:child_process';
import { workerVariable } from './protocol.js';

/** Where the launcher leaves its worker for the bundle that it then loads. */
export const handover = globalThis as { validateflowWorker?: ChildProcess };

/** Its own process group keeps Ctrl-C for the parent, and lets one signal end all that the test started. */
export function spawnWorker(launcher: string, registryStamp?: string): ChildProcess {
  return process.getBuiltinModule('node:child_process').spawn(process.execPath, [launcher], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
    windowsHide: true,
    env: { ...process.env, [workerVariable]: registryStamp || 'none' },
  });
}
