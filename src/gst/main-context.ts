// GLib's default main context, which elements such as giosrc count on. The main thread runs it between calls.
import { isHeld, perProcess } from '../host/test-process.js';
import { tap } from './tap/queue.js';

const context = perProcess(() => ({ isSuspended: false }));

export function resumeMainContext(): void {
  if (context().isSuspended) tap.vf_run_main_context(true);
  context().isSuspended = false;
}

/** Resolves once nothing more is dispatched. */
export async function suspendMainContext(): Promise<void> {
  if (context().isSuspended) return;
  context().isSuspended = true;
  tap.vf_run_main_context(false);
  if (!isHeld()) await tap.vf_nothing.async();
}
