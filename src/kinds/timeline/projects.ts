// Loads and saves projects. A URI that starts with `ges:` is a timeline description, which libges reads like a file.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Pointer } from '../../gst/declare.js';
import { Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import { offsets } from '../../gst/layouts.js';
import { readString } from '../../gst/memory.js';
import { GObject } from '../../gst/object.js';
import { GValue } from '../../gst/value.js';
import { createFolder } from '../../support/create-folder.js';
import { InputError, messageOf } from '../../support/input-error.js';
import { assetsOf, loadAsset, assetType, suggestFile } from './assets.js';
import { ges, orRefusal } from './libges.js';
import { fileOf } from './locations.js';
import { Timeline } from './timeline.js';

const failureOf = (uri: string | null): string =>
  uri === null || uri.startsWith('ges:')
    ? 'The timeline cannot be built'
    : `The project ${fileOf(uri) ?? uri} cannot be loaded`;

/** GES says the same of a file that is missing and of one that is damaged. */
function inPlainWords(error: unknown, uri: string | null): unknown {
  const file = uri === null ? undefined : fileOf(uri);
  if (file === undefined || !messageOf(error).includes('suitable formatter')) return error;
  const cause = existsSync(file) ? 'it is damaged, or no project.' : `it does not exist.${suggestFile(uri!)}`;
  return new InputError(`${failureOf(uri)}: ${cause}`);
}

/** `start` only begins to load. The rest is done on the main context, and the project signals how it went. */
async function loading<T>(uri: string | null, start: (project: GObject) => Promise<T>): Promise<T> {
  const project = GObject.take(await orRefusal(failureOf(uri), () => ges.ges_project_new(uri)));
  let failure: InputError | undefined;
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  const fail = (error: Pointer, asset?: string): void => {
    const reason = readString(GValue.at(error).pointer!, offsets['GError.message']).replace(/\.$/, '');
    const cause =
      asset === undefined ? `${reason}.` : `${fileOf(asset) ?? asset}: ${reason}.${suggestFile(asset)}`;
    failure ??= new InputError(`${failureOf(uri)}: ${cause}`);
    end();
  };
  const stops = [
    project.on('loaded', () => end()),
    project.on('error-loading', (argument) => fail(argument(2))),
    project.on('error-loading-asset', (argument) => fail(argument(1), String(GValue.at(argument(2)).plain))),
  ];
  try {
    const started = await start(project);
    await ended;
    if (failure) throw failure;
    return started;
  } catch (error) {
    // Only the signal names the asset.
    throw failure ?? inPlainWords(error, uri);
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

/** The timeline stays that of its first project: GES cannot change that. */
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
