// Joins a loose pad to the pad of an element: at once, by requesting that pad, or when it appears.
import { InputError } from '../../support/input-error.js';
import { capsIntersect } from '../caps.js';
import { Element } from '../element.js';
import { Pad } from '../pad.js';
import { native } from './functions.js';
import type { LoosePad } from './loose-pads.js';
import { fitsName, requestPad, type PadPlace } from './pad-places.js';

export class Connection<Own extends LoosePad = LoosePad> {
  /** Undefined while it is still to appear. */
  peer: Pad | undefined;
  /** Whether the element has said that it will make no more pads. */
  private isOverdue = false;
  private readonly stopWatching: (() => void)[] = [];

  constructor(
    readonly own: Own,
    private readonly place: PadPlace,
  ) {}

  static to<Own extends LoosePad>(pad: Pad, own: Own): Connection<Own> {
    return new Connection(own, {
      element: Element.of(pad.parent!.address),
      name: pad.name,
      presence: 'always',
      pad,
    });
  }

  /** `caps` narrow the pads that are waited for. `onNews` is told when the wait is over. */
  async open(caps: string | undefined, onNews: () => void): Promise<void> {
    const { place } = this;
    if (place.presence === 'always') return this.link(place.pad);
    if (place.presence === 'request') return this.link(await requestPad(place, place.template));
    // The element waits in this signal, so the pad is linked before its first buffer.
    const offer = async (pad: Pad): Promise<void> => {
      if (!pad.isSource || !fitsName(pad.name, place.name)) return;
      if (caps !== undefined && !capsIntersect(pad.currentCaps ?? (await pad.possibleCaps()), caps)) return;
      if (await this.own.tryLink(pad)) this.peer = pad;
    };
    let lastOffer = Promise.resolve();
    this.stopWatching.push(
      place.element.on('pad-added', (argument) => (lastOffer = offer(Pad.of(argument.object(1))))),
      place.element.on('no-more-pads', () => lastOffer.then(() => ((this.isOverdue = true), onNews()))),
    );
  }

  get isAwaited(): boolean {
    return this.stopWatching.length > 0 && !this.peer;
  }

  /** Whether the pad will never appear. */
  get isMissing(): boolean {
    return this.isOverdue && !this.peer;
  }

  /** What to say while there is no peer. */
  get absence(): string {
    const { element, name } = this.place;
    const names = element.pads.filter((pad) => pad.isSource).map((pad) => pad.name);
    return `${element.name} has made no pad "${name}" that fits. It has ${names.join(', ') || 'no source pad'}.`;
  }

  /** Unlinks, and gives a requested pad back. */
  async close(): Promise<void> {
    const { peer, place } = this;
    for (const stop of this.stopWatching.splice(0)) stop();
    this.peer = undefined;
    if (peer) await this.own.unlink(peer);
    if (peer && place.presence === 'request')
      await native.gst_element_release_request_pad.blocking(place.element.address, peer.address);
  }

  private async link(pad: Pad): Promise<void> {
    if (!(await this.own.tryLink(pad))) throw new InputError(`${pad.fullName} refused to be linked.`);
    this.peer = pad;
  }
}
