// Holding a thread for each new element and pad lets the other threads get ahead of it. Elements must cope with that,
// but decodebin3 of GStreamer 1.22 crashes or hangs if one input has data before another is set up.
import type { Element } from './element.js';
import type { Pad } from './pad.js';
import { untilThreadsRest } from './rest.js';
import { watchPad } from './tap/watch-pad.js';

/** Keeps the first buffer at an input of decodebin3 waiting until the other threads have caught up. */
export function evenStart(pad: Pad, element: Element): void {
  if (pad.isSource || element.factoryName !== 'decodebin3') return;
  const stop = watchPad(pad.address, { buffer: () => stop().then(untilThreadsRest) }, { held: true });
}
