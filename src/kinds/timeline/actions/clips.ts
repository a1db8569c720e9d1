import { formatTime } from '../../../flow/time.js';
import { c } from '../../../gst/functions.js';
import { GObject } from '../../../gst/object.js';
import { writtenValue } from '../../../gst/value.js';
import { noTime } from '../../../syntax/clock-time.js';
import { loadAsset, assetType } from '../assets.js';
import { setChildProperty } from '../child-properties.js';
import { ges, gesEnum, orRefusal } from '../libges.js';
import { TimelineElement } from '../timeline-element.js';
import { timelineAction } from './timeline-action.js';
import { nanoseconds, positionIn, roundedTime, truncatedTime, type Time } from './times.js';

/** A frame counts at the rate of the asset. */
async function inpointIn(asset: GObject, time: Time): Promise<bigint> {
  const inpoint =
    typeof time === 'bigint' ? time : await ges.ges_clip_asset_get_frame_time(asset.address, time.frame);
  if (inpoint === noTime)
    throw new Error('The inpoint is no time of this asset. A frame number needs one with a frame rate.');
  return inpoint;
}

async function restOf(asset: GObject, inpoint: bigint): Promise<bigint> {
  const whole = asset.is('GESUriClipAsset')
    ? await ges.ges_uri_clip_asset_get_duration(asset.address)
    : noTime;
  if (whole === noTime) return noTime;
  if (inpoint < whole) return whole - inpoint;
  throw new Error(`The inpoint is ${formatTime(inpoint)}, but the asset ends at ${formatTime(whole)}.`);
}

const addClip = timelineAction({
  name: 'add-clip',
  description: 'Adds a clip to a layer, which is made if it is missing.',
  parameters: {
    'asset-id': {
      type: 'string',
      required: true,
      description: 'What it plays: a file, a saved project, or an id such as GESTestClip.',
    },
    name: { type: 'string', description: 'Its name, by which other actions refer to it.' },
    type: { type: 'string', description: 'Such as GESTestClip or GESTitleClip. GESUriClip by default.' },
    'layer-priority': { type: 'integer', description: 'Its layer. 0, the top one, by default.' },
    layer: { type: 'integer', description: 'Another name for layer-priority.' },
    start: {
      type: truncatedTime,
      description: 'Its place in the timeline. By default, the end of its layer.',
    },
    inpoint: {
      type: truncatedTime,
      description: "Where in the asset it starts. Frames are the asset's own.",
    },
    duration: { type: truncatedTime, description: 'Its length. By default, the rest of a file.' },
    'track-types': { type: 'string', description: 'video or audio, to use only that part of it.' },
    pattern: { type: 'string', description: 'The picture of a GESTestClip, such as blue.' },
    text: { type: 'string', description: 'The text of a GESTitleClip.' },
  },
  async run(args, timeline, context) {
    const { 'asset-id': id, name, pattern, text, 'track-types': tracks = 'unknown' } = args;
    const asset = await loadAsset(timeline, assetType(args.type ?? 'GESUriClip', 'GESClip'), id);
    const layer = await timeline.layerOrNew(Math.max(0, args['layer-priority'] ?? args.layer ?? 0));
    const [start, inpoint] = [
      await nanoseconds(timeline, args.start ?? noTime),
      await inpointIn(asset, args.inpoint ?? 0n),
    ];
    const written = await nanoseconds(timeline, args.duration ?? noTime);
    const duration = written === noTime ? await restOf(asset, inpoint) : written;
    const types = await gesEnum(ges.ges_track_type_get_type, tracks, 'track-types');
    const added = await orRefusal(`A clip of "${id}" cannot be added`, (error) =>
      ges.ges_layer_add_asset_full(layer.address, asset.address, start, inpoint, duration, types, error),
    );
    const clip = await TimelineElement.at(added, false);
    if (name !== undefined) await clip.rename(name);
    if (pattern !== undefined && clip.is('GESTestClip')) await clip.set('vpattern', writtenValue(pattern));
    if (text !== undefined) await setChildProperty(clip, 'text', writtenValue(text));
    const length = await ges.ges_timeline_element_get_duration(added);
    if (length === 0n) throw new Error(`The clip ${clip.name} has no length. Give it a duration.`);
    if (written !== noTime && length < written)
      context.report(
        'scenario::execution-issue',
        `GES cut ${clip.name} to ${formatTime(length)}, since its asset ends there.`,
      );
  },
});

const removeClip = timelineAction({
  name: 'remove-clip',
  description: 'Removes a clip from its layer.',
  parameters: { name: { type: 'string', required: true, description: 'The clip.' } },
  async run({ name }, timeline) {
    const clip = await timeline.element(name, 'GESClip');
    await orRefusal(`${name} cannot be removed`, async () => {
      const layer = await ges.ges_clip_get_layer(clip.address);
      return layer !== null && ges.ges_layer_remove_clip(GObject.take(layer).address, clip.address);
    });
  },
});

const splitClip = timelineAction({
  name: 'split-clip',
  description: 'Cuts a clip in two. The first part keeps the name.',
  parameters: {
    'clip-name': { type: 'string', required: true, description: 'The clip.' },
    position: { type: roundedTime, required: true, description: 'Where to cut, in the timeline.' },
  },
  async run({ 'clip-name': name, position: time }, timeline) {
    const [clip, position] = [await timeline.element(name, 'GESClip'), await positionIn(timeline, time)];
    const [{ start, end }, failure] = [
      await clip.span(),
      `${name} cannot be split at ${formatTime(position)}`,
    ];
    if (position <= start || position >= end)
      throw new Error(`${failure}: it lasts from ${formatTime(start)} to ${formatTime(end)}.`);
    await orRefusal(failure, (error) => ges.ges_clip_split_full(clip.address, position, error));
  },
});

const copyElement = timelineAction({
  name: 'copy-element',
  description: 'Pastes a copy of a clip or a group into the same layer.',
  parameters: {
    'element-name': { type: 'string', required: true, description: 'The clip or group.' },
    position: { type: roundedTime, required: true, description: 'Where the copy starts.' },
    'paste-name': { type: 'string', description: 'The name of the copy.' },
    recurse: {
      type: 'boolean',
      description: 'Has no effect: GES pastes only a copy that has all its children.',
    },
    recursive: { type: 'boolean', description: 'Another name for recurse.' },
  },
  async run({ 'element-name': name, position: time, 'paste-name': pasteName }, timeline) {
    const [element, position] = [
      await timeline.element(name, 'GESContainer'),
      await positionIn(timeline, time),
    ];
    const copy = c.g_object_ref_sink(await ges.ges_timeline_element_copy(element.address, true));
    const address = await ges.ges_timeline_element_paste(copy, position);
    await c.g_object_unref.async(copy);
    if (!address)
      throw new Error(
        `GES refuses a copy of ${name} at ${formatTime(position)}. In one layer no clip may cover another, and only two may overlap.`,
      );
    const pasted = await TimelineElement.at(address, true);
    if (pasteName !== undefined) await pasted.rename(pasteName);
  },
});

export const clipActions = [addClip, removeClip, splitClip, copyElement];
