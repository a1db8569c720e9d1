// The assets of a project: what its clips and effects are made from.
import path from 'node:path';
import { namesIn } from '../../expectations/temporary-files.js';
import type { Pointer } from '../../gst/declare.js';
import { c } from '../../gst/functions.js';
import { GObject } from '../../gst/object.js';
import { isA, typeNamed } from '../../gst/value.js';
import { InputError } from '../../support/input-error.js';
import { nearestName, suggestName } from '../../support/nearest-name.js';
import { refuseOverwriting } from '../media-output.js';
import { ges, orRefusal, takeList } from './libges.js';
import { asUri, fileOf } from './locations.js';
import type { Timeline } from './timeline.js';

const usualTypes = [
  ...['GESUriClip', 'GESTestClip', 'GESTitleClip', 'GESSourceClip', 'GESTransitionClip', 'GESEffectClip'],
  ...['GESTextOverlayClip', 'GESEffect', 'GESTimeline'],
];

/** The GType called `name`, which must descend from `ancestor`. */
export function assetType(name: string, ancestor: string = 'GESExtractable'): Pointer {
  const fitting = (candidate: string): Pointer | undefined => {
    const type = typeNamed(candidate);
    return type && isA(type, ancestor) ? type : undefined;
  };
  const type = fitting(name);
  if (type) return type;
  throw new InputError(
    `"${name}" is no type of ${ancestor}. ${suggestName(name, usualTypes.filter(fitting))}`,
  );
}

const idFor = (type: Pointer, id: string): string =>
  isA(type, 'GESUriClip') || isA(type, 'GESTimeline') ? asUri(id) : id;

export async function assetsOf(timeline: Timeline, type: Pointer): Promise<Map<string, GObject>> {
  const list = await ges.ges_project_list_assets((await timeline.project()).address, type);
  const assets = takeList(list).map((asset) => GObject.take(asset));
  const ids = await Promise.all(assets.map(({ address }) => ges.ges_asset_get_id(address)));
  return new Map(assets.map((asset, index) => [ids[index]!, asset]));
}

export async function existingAsset(timeline: Timeline, type: Pointer, id: string): Promise<GObject> {
  const asset = await ges.ges_project_get_asset((await timeline.project()).address, idFor(type, id), type);
  if (asset) return GObject.take(asset);
  const hint = suggestName(idFor(type, id), (await assetsOf(timeline, type)).keys());
  throw new InputError(`The project has no ${c.g_type_name(type)} asset "${id}". ${hint}`);
}

/** Throws if writing `target` would replace the file of a clip. */
export async function protectClips(timeline: Timeline, target: string | undefined): Promise<void> {
  if (target === undefined) return;
  for (const uri of (await assetsOf(timeline, assetType('GESUriClip'))).keys())
    refuseOverwriting(fileOf(uri), target, 'the file of a clip', undefined);
}

/** For a file that does not exist, a sentence with the one beside it that was probably meant. */
export function suggestFile(uri: string): string {
  const file = fileOf(uri);
  const [names, name] = [file === undefined ? [] : namesIn(path.dirname(file)), path.basename(file ?? '')];
  const meant = names.includes(name) ? undefined : nearestName(name, names);
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** Adds it to the project, unless it is there already. */
export async function loadAsset(timeline: Timeline, type: Pointer, written: string): Promise<GObject> {
  const [project, id] = [await timeline.project(), idFor(type, written)];
  try {
    return GObject.take(
      await orRefusal(`The asset "${written}" cannot be loaded`, (error) =>
        ges.ges_project_create_asset_sync(project.address, id, type, error),
      ),
    );
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.reason}${suggestFile(id)}`) : error;
  }
}
