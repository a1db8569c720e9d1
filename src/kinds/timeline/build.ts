// From the options of a test to its timeline, and to the pipeline that plays it.
import { Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import { launchBin } from '../../gst/launch.js';
import { writtenValue } from '../../gst/value.js';
import { InputError } from '../../support/input-error.js';
import type { TimelineSetup } from './command-line.js';
import { descriptionUri, type Term } from './description.js';
import { ges, gesEnum, orRefusal } from './libges.js';
import { asUri } from './locations.js';
import { newTimeline } from './projects.js';
import { restrictTrack, typeOfTrack, type Timeline } from './timeline.js';

const namesNoTrack = ({ description }: TimelineSetup): boolean =>
  !description.some(([name]) => name === '+track');

/** libges passes over these mistakes, and plays something else. */
async function checkChoices(description: readonly Term[]): Promise<void> {
  for (const [name, value] of description) {
    if (name === '+test-clip')
      await gesEnum(ges.ges_video_test_pattern_get_type, value, 'The pattern of +test-clip');
    if (name === 'track-types' || name === 'tt') await gesEnum(ges.ges_track_type_get_type, value, name);
  }
}

/** The tracks come first, since the size of a clip follows the track that it is added to. */
function describedUri(setup: TimelineSetup): string {
  const tracks = (namesNoTrack(setup) ? setup.tracks.toReversed() : []).flatMap((type): Term[] => {
    const caps = setup.options[`${type}-caps`];
    return [['+track', type], ...(caps === undefined ? [] : [['restrictions', caps] as const])];
  });
  return descriptionUri([...tracks, ...setup.description]);
}

export async function buildTimeline(setup: TimelineSetup): Promise<Timeline> {
  const { options, description, tracks } = setup;
  for (const option of ['sample-path', 'sample-path-recurse'] as const) {
    const folder = options[option];
    if (folder !== undefined)
      await ges.ges_add_missing_uri_relocation_uri(asUri(folder), option !== 'sample-path');
  }
  if (options.load !== undefined) return newTimeline(asUri(options.load));
  await checkChoices(description);
  if (description.length > 0) return newTimeline(describedUri(setup));
  const timeline = await newTimeline(null);
  for (const type of tracks) await timeline.addTrack(type, options[`${type}-caps`]);
  return timeline;
}

export async function applyTrackOptions(timeline: Timeline, setup: TimelineSetup): Promise<void> {
  const { options, tracks } = setup;
  for (const track of await timeline.tracks()) {
    const type = typeOfTrack(track);
    if (type === undefined || !tracks.includes(type)) {
      await ges.ges_timeline_remove_track(timeline.address, track.address);
      continue;
    }
    const caps = options[`${type}-caps`];
    if (caps !== undefined && (options.load !== undefined || !namesNoTrack(setup)))
      await restrictTrack(track, caps);
    if (options['disable-mixing']) await ges.ges_track_set_mixing(track.address, false);
    if (!options['forward-tags']) continue;
    for (const element of track.descendants)
      if (element.factoryName === 'nlecomposition') await element.set('drop-tags', writtenValue(false));
  }
  if ((await timeline.tracks()).length === 0)
    throw new InputError(
      `The timeline has no ${tracks.join(' or ')} track, so nothing would play. Change --track-types.`,
    );
}

export async function setMode(pipeline: Element, mode: string): Promise<void> {
  const flags = await gesEnum(ges.ges_pipeline_flags_get_type, mode, 'The mode');
  await orRefusal(`The pipeline cannot take the mode ${mode}`, () =>
    ges.ges_pipeline_set_mode(pipeline.address, flags),
  );
}

export async function preparePlayback(
  pipeline: Element,
  { options, hasRealSinks, tracks }: TimelineSetup,
): Promise<void> {
  await setMode(pipeline, 'full_preview');
  for (const type of tracks) {
    const description = options[`${type}sink`] ?? (hasRealSinks ? undefined : `fake${type}sink`);
    if (description === undefined) continue;
    const sink = await launchBin(description);
    await ges[`ges_pipeline_preview_set_${type}_sink`](pipeline.address, sink.address);
  }
}

/** It has no mode yet. Only a change to playback gives each track the gap at its end, without which an empty one cannot preroll. */
export async function pipelineOf(timeline: Timeline): Promise<Element> {
  const pipeline = Element.take(c.g_object_ref_sink(await ges.ges_pipeline_new()));
  await setMode(pipeline, '0');
  await orRefusal('The timeline cannot be played', () =>
    ges.ges_pipeline_set_timeline(pipeline.address, timeline.address),
  );
  return pipeline;
}
