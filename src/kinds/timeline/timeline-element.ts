// A clip, a group, or a part of a clip in one track, such as a source or an effect.
import type { Pointer } from '../../gst/declare.js';
import { GObject } from '../../gst/object.js';
import { InputError } from '../../support/input-error.js';
import { ges, takeList } from './libges.js';

const kindNames = { GESClip: 'clip', GESContainer: 'clip or group', GESTimelineElement: 'element' } as const;

export type ElementType = keyof typeof kindNames;

export const describeType = (type: ElementType): string => kindNames[type];

export class TimelineElement extends GObject {
  private knownName = '';

  /** `isOwned` says that the caller has a reference to give up. */
  static async at(address: Pointer, isOwned: boolean): Promise<TimelineElement> {
    const element = isOwned ? TimelineElement.take(address) : TimelineElement.of(address);
    element.knownName = await ges.ges_timeline_element_get_name(address);
    return element;
  }

  /** From a list that the caller owns, with its items. */
  static inList(list: Pointer | null): Promise<TimelineElement[]> {
    return Promise.all(takeList(list).map((address) => TimelineElement.at(address, true)));
  }

  /** GES has names of its own: these are no GstObjects. */
  override get name(): string {
    return this.knownName;
  }

  /** GES puts a number of its own choice after a name that starts like the type, such as `effect`. */
  async rename(name: string): Promise<void> {
    if (name !== this.knownName && !(await ges.ges_timeline_element_set_name(this.address, name)))
      throw new InputError(`The name "${name}" is taken. Choose another.`);
    this.knownName = await ges.ges_timeline_element_get_name(this.address);
  }

  async children(): Promise<TimelineElement[]> {
    if (!this.is('GESContainer')) return [];
    return TimelineElement.inList(await ges.ges_container_get_children(this.address, false));
  }

  async parent(): Promise<TimelineElement | undefined> {
    const parent = await ges.ges_timeline_element_get_parent(this.address);
    return parent ? TimelineElement.at(parent, true) : undefined;
  }

  /** Where it lies in the timeline, in nanoseconds. */
  async span(): Promise<{ start: bigint; end: bigint }> {
    const start = await ges.ges_timeline_element_get_start(this.address);
    return { start, end: start + (await ges.ges_timeline_element_get_duration(this.address)) };
  }
}
