// A streaming thread that calls into Node while Node is taken down crashes the process.
// So harnesses that a test left open are closed first.
import { vitestWorker } from '../streams/vitest-worker.js';

const unclosed = new Set<() => Promise<void>>();
let isListening = false;

/** Whatever went wrong in such a harness has no test left to fail. */
async function closeAll(): Promise<void> {
  await Promise.allSettled([...unclosed].map((close) => close()));
}

/** Returns the function to call when closing begins. */
export function closeBeforeExit(close: () => Promise<void>): () => void {
  if (!isListening) {
    isListening = true;
    process.on('beforeExit', () => void closeAll());
    vitestWorker()?.onCleanup?.(closeAll);
  }
  unclosed.add(close);
  return () => void unclosed.delete(close);
}
