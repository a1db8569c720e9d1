// Follows a pipeline as it grows. A new element or pad waits until every listener has seen it.
import { describeTree } from './descriptions.js';
import { Element } from './element.js';
import { evenStart } from './even-start.js';
import { watchMessages, type BusMessage } from './message.js';
import { Pad } from './pad.js';
import { followSignal } from './signals.js';

type Listener<Args extends unknown[]> = (...args: Args) => void | Promise<void>;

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

  constructor(readonly pipeline: Element) {
    watchMessages(pipeline, (message) => tell(this.messageListeners, message));
    followSignal(pipeline.address, 'deep-element-added', (argument) =>
      this.addElements([Element.of(argument.object(2))]),
    );
    void this.addElements([pipeline, ...pipeline.descendants]);
  }

  /** For the elements that are added from now on. Returns the function that stops listening. */
  onNewElement(listener: Listener<[Element]>): () => void {
    this.elementListeners.add(listener);
    return () => this.elementListeners.delete(listener);
  }

  /** For every pad, present and future. */
  onPad(listener: (pad: Pad, element: Element) => void): void {
    this.padListeners.push(listener);
    for (const [pad, element] of this.pads) listener(pad, element);
  }

  /** Returns the function that stops listening. */
  onMessage(listener: Listener<[BusMessage]>): () => void {
    this.messageListeners.add(listener);
    return () => this.messageListeners.delete(listener);
  }

  /** Finds what was added while a program had the pipeline stopped, when the tap tells nothing. */
  async catchUp(): Promise<void> {
    for (const { element: address, pads } of describeTree(this.pipeline.address)) {
      const element = Element.of(address);
      if (!this.elements.has(element)) await this.addElements([element]);
      for (const pad of pads) this.addPad(Pad.of(pad), element);
    }
  }

  /** All of `found` lie within the first. Pads are listed after `pad-added` is watched, so that none is missed. */
  private addElements(found: readonly Element[]): void | Promise<void> {
    const added = found.filter((element) => !this.elements.has(element));
    if (added.length === 0) return;
    for (const element of added) {
      this.elements.add(element);
      followSignal(element.address, 'pad-added', (argument) =>
        this.addPad(Pad.of(argument.object(1)), element),
      );
    }
    for (const { element: address, pads } of describeTree(found[0]!.address)) {
      const element = Element.of(address);
      for (const pad of added.includes(element) ? pads : []) this.addPad(Pad.of(pad), element);
    }
    return tell(this.elementListeners, added[0]!);
  }

  private addPad(pad: Pad, element: Element): void {
    if (this.pads.has(pad)) return;
    this.pads.set(pad, element);
    evenStart(pad, element);
    for (const listener of this.padListeners) listener(pad, element);
  }
}
