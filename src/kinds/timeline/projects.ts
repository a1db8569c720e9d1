// Loads and saves projects. A URI that starts with `ges:` is a timeline description, which libges reads like a file.
import path from 'node:path';
import { Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import { offsets } from '../../gst/layouts.js';
import { readString } from '../../gst/memory.js';
import { GObject } from '../../gst/object.js';
import type { SignalArguments } from '../../gst/signals.js';
import { GValue } from '../../gst/value.js';
import { createFolder } from '../../support/create-folder.js';
import { InputError } from '../../support/input-error.js';
import { assetsOf, loadAsset, assetType } from './assets.js';
import { ges, orRefusal } from './libges.js';
import { fileOf } from './locations.js';
import { Timeline } from './timeline.js';

const failureOf = (uri: string | null): string =>
  uri === null || uri.startsWith('ges:')
    ? 'The timeline cannot be built'
    : `The project ${fileOf(uri) ?? uri} cannot be loaded`;

/** `start` only begins to load. The rest is done on the main context, and the project signals how it went. */
async function loading<T>(uri: string | null, start: (project: GObject) => Promise<T>): Promise<T> {
  const project = GObject.take(await orRefusal(failureOf(uri), () => ges.ges_project_new(uri)));
  const reasonAt = (argument: SignalArguments, index: number): string =>
    readString(GValue.at(argument(index)).pointer!, offsets['GError.message']).replace(/\.$/, '');
  let end: (reason?: string) => void = () => {};
  const ended = new Promise<string | undefined>((resolve) => (end = resolve));
  const stops = [
    project.on('loaded', () => end()),
    project.on('error-loading', (argument) => end(reasonAt(argument, 2))),
    project.on('error-loading-asset', (argument) =>
      end(`its asset "${String(GValue.at(argument(2)).plain)}" failed: ${reasonAt(argument, 1)}`),
    ),
  ];
  try {
    const started = await start(project);
    const reason = await ended;
    if (reason !== undefined) throw new InputError(`${failureOf(uri)}: ${reason}.`);
    return started;
  } finally {
    for (const stop of stops) stop();
  }
}

/** With null, an empty one. */
export function newTimeline(uri: string | null): Promise<Timeline> {
  return loading(uri, async (project) => {
    const made = await orRefusal(failureOf(uri), (error) => ges.ges_asset_extract(project.address, error));
    return new Timeline(Element.take(c.g_object_ref_sink(made)));
  });
}

export async function replaceContent(timeline: Timeline, uri: string): Promise<void> {
  await loading(uri, async (project) => {
    for (const layer of (await timeline.layers()).values())
      await ges.ges_timeline_remove_layer(timeline.address, layer.address);
    for (const track of await timeline.tracks())
      await ges.ges_timeline_remove_track(timeline.address, track.address);
    await orRefusal(failureOf(uri), (error) =>
      ges.ges_project_load(project.address, timeline.address, error),
    );
  });
}

export async function saveTimeline(timeline: Timeline, uri: string): Promise<void> {
  const file = fileOf(uri);
  if (file !== undefined) createFolder(path.dirname(file));
  await orRefusal(`The project cannot be saved to ${file ?? uri}`, (error) =>
    ges.ges_timeline_save_to_uri(timeline.address, uri, null, true, error),
  );
}

/** Makes the projects that are used as clips part of this one, so that saving it includes them. */
export async function embedNestedProjects(timeline: Timeline): Promise<void> {
  for (const [id, asset] of await assetsOf(timeline, assetType('GESUriClip')))
    if (await asset.get('is-nested-timeline')) await loadAsset(timeline, assetType('GESTimeline'), id);
}
