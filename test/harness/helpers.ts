import { onTestFinished } from 'vitest';
import { createHarness } from '../../src/harness/index.js';

export const second = 1_000_000_000n;
export const gray = (framerate = '10/1', size = 4) =>
  `video/x-raw,format=GRAY8,width=${size},height=${size},framerate=${framerate}`;

/** A frame of `gray()`, filled with its index. */
export const frame = (index) => ({ data: Buffer.alloc(16, index), pts: index * 1e8, duration: 1e8 });

/** A harness that is closed with the test, and that a busy machine cannot time out. */
export async function open(description, options = {}) {
  const harness = await createHarness(description, { timeout: 120_000, ...options });
  onTestFinished(() => harness.close());
  return harness;
}

export const soundCaps = 'audio/x-raw,format=S16LE,layout=interleaved,rate=8000,channels=1';

/** 10 ms of `soundCaps`, all at one level. */
export const sound = (index, level) => ({
  data: new Int16Array(80).fill(level),
  pts: index * 1e7,
  duration: 1e7,
});
