// A GESTimeline: finds its parts by what a test calls them.
import { parseCaps } from '../../gst/caps.js';
import { Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import { listItems } from '../../gst/lists.js';
import { GObject } from '../../gst/object.js';
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { ges, orRefusal, takeList } from './libges.js';
import { describeType, TimelineElement, type ElementType } from './timeline-element.js';

export const trackTypes = ['video', 'audio'] as const;
export type TrackType = (typeof trackTypes)[number];

/** Adding layer N also makes the layers from 0 to N, so a mistyped number could ask for billions. */
const mostNewLayers = 1000;

export const typeOfTrack = (track: Element): TrackType | undefined =>
  track.is('GESVideoTrack') ? 'video' : track.is('GESAudioTrack') ? 'audio' : undefined;

export async function restrictTrack(track: Element, text: string): Promise<void> {
  const caps = parseCaps(text);
  await ges.ges_track_set_restriction_caps(track.address, caps);
  c.gst_mini_object_unref(caps);
}

/** It does not extend Element, since an address has only one wrapper, and the pipeline makes that. */
export class Timeline {
  constructor(readonly bin: Element) {}

  get address(): bigint {
    return this.bin.address;
  }

  async project(): Promise<GObject> {
    return GObject.of(await ges.ges_extractable_get_asset(this.address));
  }

  async tracks(): Promise<Element[]> {
    return takeList(await ges.ges_timeline_get_tracks(this.address)).map((track) => Element.take(track));
  }

  async addTrack(type: TrackType, restriction: string | undefined): Promise<void> {
    const made = await (type === 'video' ? ges.ges_video_track_new() : ges.ges_audio_track_new());
    const track = Element.take(c.g_object_ref_sink(made));
    if (restriction !== undefined) await restrictTrack(track, restriction);
    await orRefusal(`A ${type} track cannot be added`, () =>
      ges.ges_timeline_add_track(this.address, track.address),
    );
  }

  /** By priority, from the top. */
  async layers(): Promise<Map<number, GObject>> {
    const layers = takeList(await ges.ges_timeline_get_layers(this.address)).map((layer) =>
      GObject.take(layer),
    );
    const priorities = await Promise.all(layers.map(({ address }) => ges.ges_layer_get_priority(address)));
    return new Map(layers.map((layer, index) => [priorities[index]!, layer]));
  }

  async layer(priority: number): Promise<GObject> {
    const layers = await this.layers();
    const found = layers.get(priority);
    if (found) return found;
    const [nearest] = [...layers.keys()].sort((a, b) => Math.abs(a - priority) - Math.abs(b - priority));
    const hint = nearest === undefined ? 'It has none yet.' : `The nearest is layer ${nearest}.`;
    throw new InputError(`The timeline has no layer ${priority}. ${hint}`);
  }

  /** Appends layers until one has this priority. */
  async layerOrNew(priority: number): Promise<GObject> {
    const count = (await this.layers()).size;
    if (priority < 0 || priority > count + mostNewLayers)
      throw new InputError(
        `There can be no layer ${priority}. Use a priority from 0 to ${count + mostNewLayers}.`,
      );
    for (let added = count; added <= priority; added++) await ges.ges_timeline_append_layer(this.address);
    return this.layer(priority);
  }

  async clips(): Promise<{ clip: TimelineElement; layer: number }[]> {
    const found = [];
    for (const [layer, { address }] of await this.layers())
      for (const clip of await TimelineElement.inList(await ges.ges_layer_get_clips(address)))
        found.push({ clip, layer });
    return found;
  }

  private async elements(): Promise<TimelineElement[]> {
    const clips = (await this.clips()).map(({ clip }) => clip);
    const groups = listItems(await ges.ges_timeline_get_groups(this.address));
    return [
      ...clips,
      ...(await Promise.all(groups.map((group) => TimelineElement.at(group, false)))),
      ...(await Promise.all(clips.map((clip) => clip.children()))).flat(),
    ];
  }

  async element(name: string, type: ElementType = 'GESTimelineElement'): Promise<TimelineElement> {
    const address = await ges.ges_timeline_get_element(this.address, name);
    const found = address ? await TimelineElement.at(address, true) : undefined;
    if (found?.is(type)) return found;
    const names = (await this.elements())
      .filter((element) => element.is(type))
      .map((element) => element.name);
    const problem = found
      ? `${name} is a ${c.g_type_name(found.type)}, not a ${describeType(type)}.`
      : `The timeline has no ${describeType(type)} "${name}".`;
    throw new InputError(`${problem} ${suggestName(name, names)}`);
  }
}
