// Layers and tracks.
import { writtenValue } from '../../../gst/value.js';
import { suggestName } from '../../../support/nearest-name.js';
import { readTrackTypes } from '../command-line.js';
import { ges, orRefusal, withList } from '../libges.js';
import { restrictTrack, typeOfTrack } from '../timeline.js';
import { timelineAction } from './timeline-action.js';

const existingLayer = {
  type: 'integer',
  required: true,
  description: 'The layer. 0 is the top one.',
} as const;

const addLayer = timelineAction({
  name: 'add-layer',
  description: 'Adds a layer, and any that are missing above it.',
  parameters: {
    priority: {
      type: 'integer',
      description: 'Its place, where 0 is the top. By default, below the others.',
    },
    'auto-transition': {
      type: 'boolean',
      description: 'Whether clips that overlap get a transition. False by default.',
    },
  },
  async run({ priority, 'auto-transition': hasTransitions = false }, timeline) {
    const layer = await timeline.layerOrNew(priority ?? (await timeline.layers()).size);
    await layer.set('auto-transition', writtenValue(hasTransitions));
  },
});

const removeLayer = timelineAction({
  name: 'remove-layer',
  description: 'Removes a layer, with its clips.',
  parameters: { priority: existingLayer },
  async run({ priority }, timeline) {
    const layer = await timeline.layer(priority);
    await orRefusal(`Layer ${priority} cannot be removed`, () =>
      ges.ges_timeline_remove_layer(timeline.address, layer.address),
    );
  },
});

const setLayerActive = timelineAction({
  name: 'set-layer-active',
  description: 'Turns a layer on or off.',
  parameters: {
    'layer-priority': existingLayer,
    active: { type: 'boolean', required: true, description: 'Whether its clips play.' },
    tracks: {
      type: 'strings',
      description: 'The tracks that this is for, as in { gesvideotrack0 }. By default all.',
    },
  },
  async run({ 'layer-priority': priority, active, tracks: names }, timeline) {
    const layer = await timeline.layer(priority);
    const tracks = new Map((await timeline.tracks()).map((track) => [track.name, track]));
    const chosen = (names ?? [...tracks.keys()]).map((name) => {
      const track = tracks.get(name);
      if (track) return track;
      throw new Error(`The timeline has no track "${name}". ${suggestName(name, tracks.keys())}`);
    });
    await orRefusal(`Layer ${priority} cannot be turned ${active ? 'on' : 'off'}`, () =>
      withList(chosen, (list) => ges.ges_layer_set_active_for_tracks(layer.address, active, list)),
    );
  },
});

const setRestriction = timelineAction({
  name: 'set-track-restriction-caps',
  description: 'Sets the format that tracks put out.',
  parameters: {
    'track-type': { type: 'string', required: true, description: 'video, audio or video+audio.' },
    caps: { type: 'caps', required: true, description: 'Such as "video/x-raw, width=640, height=360".' },
  },
  async run({ 'track-type': written, caps }, timeline) {
    const types = readTrackTypes(written);
    const tracks = (await timeline.tracks()).filter((track) =>
      types.some((type) => type === typeOfTrack(track)),
    );
    if (tracks.length === 0)
      throw new Error(`The timeline has no ${written} track. Change track-type or --track-types.`);
    for (const track of tracks) await restrictTrack(track, caps);
  },
});

export const layerActions = [addLayer, removeLayer, setLayerActive, setRestriction];
