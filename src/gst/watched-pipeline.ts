// Follows a pipeline as it grows. A new element or pad waits for the listeners that have an interest in it.
import type { Pointer } from './declare.js';
import { describeTree } from './descriptions.js';
import { Element } from './element.js';
import { evenStart, unevenElements } from './even-start.js';
import { watchMessages, type BusMessage } from './message.js';
import { Pad } from './pad.js';
import { awaitGrowth, followGrowth, type Interest } from './tap/growth.js';

type Listener<Args extends unknown[]> = (...args: Args) => void | Promise<void>;

export interface Refusal {
  readonly pad: Pad;
  readonly caps: string;
  /** The caps are the filter of a query that found nothing. */
  readonly isCapsQuery: boolean;
}

/** Tells every listener at once, and waits only if one of them needs time. */
function tell<Args extends unknown[]>(
  listeners: Iterable<Listener<Args>>,
  ...args: Args
): void | Promise<void> {
  const pending = [...listeners].flatMap((listener) => listener(...args) ?? []);
  return pending.length > 0 ? Promise.all(pending).then(() => {}) : undefined;
}

export class WatchedPipeline {
  /** Every element that it has ever held, in order of arrival. */
  readonly elements = new Set<Element>();
  readonly pads = new Map<Pad, Element>();
  private readonly elementListeners = new Set<Listener<[Element]>>();
  private readonly padListeners: ((pad: Pad, element: Element) => void)[] = [];
  private readonly messageListeners = new Set<Listener<[BusMessage]>>();
  private readonly refusalListeners: ((refusal: Refusal) => void)[] = [];

  constructor(readonly pipeline: Element) {
    watchMessages(pipeline, (message) => tell(this.messageListeners, message));
    this.onPad([unevenElements], evenStart);
    followGrowth(pipeline.address, {
      added: (element, pads) => this.add(element, pads),
      refused: (pad, caps, isCapsQuery) =>
        void tell(this.refusalListeners, { pad: Pad.of(pad), caps, isCapsQuery }),
    });
    for (const { element, pads } of describeTree(pipeline.address)) void this.add(element, pads);
  }

  /** For the elements that are added from now on. Returns the function that stops listening. */
  onNewElement(listener: Listener<[Element]>): () => void {
    const stopAwaiting = awaitGrowth('all');
    this.elementListeners.add(listener);
    return () => {
      stopAwaiting();
      this.elementListeners.delete(listener);
    };
  }

  /** For every pad, present and future. A pad outside of `interests` may have had data by then, so do not tap it. */
  onPad(interests: readonly Interest[], listener: (pad: Pad, element: Element) => void): void {
    for (const interest of interests) awaitGrowth(interest);
    this.padListeners.push(listener);
    for (const [pad, element] of this.pads) listener(pad, element);
  }

  /** For the caps that any sink pad turns down. */
  onRefusal(listener: (refusal: Refusal) => void): void {
    this.refusalListeners.push(listener);
  }

  /** Returns the function that stops listening. */
  onMessage(listener: Listener<[BusMessage]>): () => void {
    this.messageListeners.add(listener);
    return () => this.messageListeners.delete(listener);
  }

  /** Finds what was added while a program had the pipeline stopped, when the tap tells nothing. */
  async catchUp(): Promise<void> {
    for (const { element, pads } of describeTree(this.pipeline.address)) await this.add(element, pads);
  }

  private add(address: Pointer, pads: readonly Pointer[]): void | Promise<void> {
    const element = Element.of(address);
    const isNew = !this.elements.has(element);
    this.elements.add(element);
    for (const pad of pads) this.addPad(Pad.of(pad), element);
    return isNew ? tell(this.elementListeners, element) : undefined;
  }

  private addPad(pad: Pad, element: Element): void {
    if (this.pads.has(pad)) return;
    this.pads.set(pad, element);
    for (const listener of this.padListeners) listener(pad, element);
  }
}
