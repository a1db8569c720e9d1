import { takeCaps } from './caps.js';
import { drainIterator, isDescribed } from './descriptions.js';
import { c } from './functions.js';
import { GObject } from './object.js';

export class Pad extends GObject {
  get isSource(): boolean {
    return this.description.isSource ?? false;
  }

  /** The element; or the ghost pad, for the pad inside one. */
  get parent(): GObject | undefined {
    const known = BigInt(this.description.parent ?? 0);
    if (isDescribed(known)) return GObject.of(known);
    const parent = c.gst_object_get_parent(this.address);
    return parent ? GObject.take(parent) : undefined;
  }

  /** `element:pad`. */
  get fullName(): string {
    return `${this.parent?.name ?? "''"}:${this.name}`;
  }

  get peer(): Pad | undefined {
    const peer = c.gst_pad_get_peer(this.address);
    return peer ? Pad.take(peer) : undefined;
  }

  get currentCaps(): string | undefined {
    return takeCaps(c.gst_pad_get_current_caps(this.address));
  }

  async possibleCaps(): Promise<string> {
    return takeCaps(await c.gst_pad_query_caps.async(this.address, null)) ?? 'EMPTY';
  }

  /** The pads that data passes just before this one. */
  async feeders(): Promise<Pad[]> {
    if (!this.isSource) return [this.peer ?? []].flat();
    return drainIterator(await c.gst_pad_iterate_internal_links.async(this.address)).map((pad) =>
      Pad.of(pad),
    );
  }
}
