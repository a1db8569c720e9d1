// Holding a thread for a new element or pad lets the other threads get ahead of it. Elements must cope with that,
// but decodebin3 of GStreamer 1.22 crashes or hangs if one input has data before another is set up.
import type { Element } from './element.js';
import type { Pad } from './pad.js';
import { untilThreadsRest } from './rest.js';
import { watchPad } from './tap/watch-pad.js';

export const unevenElements = { factory: 'decodebin3' } as const;

const waits = new WeakMap<Element, Promise<void>>();

/** The inputs that wait go on together. One that lagged would not be there yet for a switch to its stream. */
function sharedWait(element: Element): Promise<void> {
  const wait = waits.get(element) ?? untilThreadsRest().finally(() => waits.delete(element));
  waits.set(element, wait);
  return wait;
}

/** Keeps the first buffer at an input of decodebin3 waiting until the other threads have caught up. */
export function evenStart(pad: Pad, element: Element): void {
  if (pad.isSource || element.factoryName !== unevenElements.factory) return;
  const buffer = (): Promise<void> => stop().then(() => sharedWait(element));
  const stop = watchPad(pad.address, { buffer }, { held: true });
}
