// GLib's default main context, which elements such as giosrc count on. It runs on a thread of its own.
import { c } from './functions.js';

let isWanted = false;
let running: Promise<void> | undefined;

async function iterate(): Promise<void> {
  while (isWanted) await c.g_main_context_iteration.async(null, true);
  running = undefined;
}

export function resumeMainContext(): void {
  isWanted = true;
  running ??= iterate();
}

/** Resolves once nothing more is dispatched. */
export async function suspendMainContext(): Promise<void> {
  isWanted = false;
  if (running) c.g_main_context_wakeup(null);
  await running;
}
