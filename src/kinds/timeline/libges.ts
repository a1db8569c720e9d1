// GStreamer Editing Services (GES), under its C names. It aborts when it is called from a second thread, so
// every function here is asynchronous and runs on the test's main thread.
import type { Pointer } from '../../gst/declare.js';
import { declare } from '../../gst/functions.js';
import { takeError } from '../../gst/initialize.js';
import { currentPlatform } from '../../gst/install-hints.js';
import { onShutDown } from '../../gst/leaks.js';
import { openLibrary } from '../../gst/library.js';
import { listItems } from '../../gst/lists.js';
import { Slot } from '../../gst/memory.js';
import type { GObject } from '../../gst/object.js';
import { remembered } from '../../gst/remembered.js';
import { enumValue, nameOfType } from '../../gst/value.js';
import { perProcess } from '../../host/test-process.js';
import { InputError } from '../../support/input-error.js';
import { stringValue } from '../../syntax/structure.js';

const declared = declare('ges', {
  ges_add_missing_uri_relocation_uri: ['boolean', 'string', 'boolean'],
  ges_asset_extract: ['pointer?', 'pointer', 'pointer'],
  ges_asset_get_id: ['string', 'pointer'],
  ges_audio_track_new: ['pointer'],
  ges_clip_add_top_effect: ['boolean', 'pointer', 'pointer', 'int', 'pointer'],
  ges_clip_asset_get_frame_time: ['uint64', 'pointer', 'int64'],
  ges_clip_get_layer: ['pointer?', 'pointer'],
  ges_clip_get_timeline_time_from_source_frame: ['uint64', 'pointer', 'int64', 'pointer'],
  ges_clip_split_full: ['pointer?', 'pointer', 'uint64', 'pointer'],
  ges_container_add: ['boolean', 'pointer', 'pointer'],
  ges_container_get_children: ['pointer?', 'pointer', 'boolean'],
  ges_container_group: ['pointer?', 'pointer'],
  ges_container_remove: ['boolean', 'pointer', 'pointer'],
  ges_container_ungroup: ['pointer?', 'pointer', 'boolean'],
  ges_deinit: ['void'],
  ges_edge_get_type: ['pointer'],
  ges_edit_mode_get_type: ['pointer'],
  ges_extractable_get_asset: ['pointer', 'pointer'],
  ges_extractable_set_asset: ['boolean', 'pointer', 'pointer'],
  ges_init: ['boolean'],
  ges_layer_add_asset_full: [
    'pointer?',
    'pointer',
    'pointer',
    'uint64',
    'uint64',
    'uint64',
    'int',
    'pointer',
  ],
  ges_layer_get_clips: ['pointer?', 'pointer'],
  ges_layer_get_priority: ['uint', 'pointer'],
  ges_layer_remove_clip: ['boolean', 'pointer', 'pointer'],
  ges_layer_set_active_for_tracks: ['boolean', 'pointer', 'boolean', 'pointer'],
  ges_pipeline_flags_get_type: ['pointer'],
  ges_pipeline_new: ['pointer'],
  ges_pipeline_preview_set_audio_sink: ['void', 'pointer', 'pointer'],
  ges_pipeline_preview_set_video_sink: ['void', 'pointer', 'pointer'],
  ges_pipeline_set_mode: ['boolean', 'pointer', 'int'],
  ges_pipeline_set_render_settings: ['boolean', 'pointer', 'string', 'pointer'],
  ges_pipeline_set_timeline: ['boolean', 'pointer', 'pointer'],
  ges_project_add_asset: ['boolean', 'pointer', 'pointer'],
  ges_project_add_encoding_profile: ['boolean', 'pointer', 'pointer'],
  ges_project_create_asset_sync: ['pointer?', 'pointer', 'string', 'pointer', 'pointer'],
  ges_project_get_asset: ['pointer?', 'pointer', 'string', 'pointer'],
  ges_project_list_assets: ['pointer?', 'pointer', 'pointer'],
  ges_project_list_encoding_profiles: ['pointer?', 'pointer'],
  ges_project_load: ['boolean', 'pointer', 'pointer', 'pointer'],
  ges_project_new: ['pointer?', 'string'],
  ges_project_remove_asset: ['boolean', 'pointer', 'pointer'],
  ges_timeline_add_track: ['boolean', 'pointer', 'pointer'],
  ges_timeline_append_layer: ['pointer', 'pointer'],
  ges_timeline_commit: ['boolean', 'pointer'],
  ges_timeline_element_copy: ['pointer', 'pointer', 'boolean'],
  ges_timeline_element_edit_full: ['boolean', 'pointer', 'int64', 'int', 'int', 'uint64', 'pointer'],
  ges_timeline_element_get_child_property: ['boolean', 'pointer', 'string', 'pointer'],
  ges_timeline_element_get_duration: ['uint64', 'pointer'],
  ges_timeline_element_get_name: ['new string', 'pointer'],
  ges_timeline_element_get_parent: ['pointer?', 'pointer'],
  ges_timeline_element_get_start: ['uint64', 'pointer'],
  ges_timeline_element_get_track_types: ['int', 'pointer'],
  ges_timeline_element_list_children_properties: ['pointer?', 'pointer', 'pointer'],
  ges_timeline_element_lookup_child: ['boolean', 'pointer', 'string', 'pointer', 'pointer'],
  ges_timeline_element_paste: ['pointer?', 'pointer', 'uint64'],
  ges_timeline_element_set_child_property_full: ['boolean', 'pointer', 'string', 'pointer', 'pointer'],
  ges_timeline_element_set_inpoint: ['boolean', 'pointer', 'uint64'],
  ges_timeline_element_set_name: ['boolean', 'pointer', 'string'],
  ges_timeline_get_duration: ['uint64', 'pointer'],
  ges_timeline_get_element: ['pointer?', 'pointer', 'string'],
  ges_timeline_get_frame_time: ['uint64', 'pointer', 'int64'],
  ges_timeline_get_groups: ['pointer?', 'pointer'],
  ges_timeline_get_layers: ['pointer?', 'pointer'],
  ges_timeline_get_tracks: ['pointer?', 'pointer'],
  ges_timeline_remove_layer: ['boolean', 'pointer', 'pointer'],
  ges_timeline_remove_track: ['boolean', 'pointer', 'pointer'],
  ges_timeline_save_to_uri: ['boolean', 'pointer', 'string', 'pointer', 'boolean', 'pointer'],
  ges_track_element_get_control_binding: ['pointer?', 'pointer', 'string'],
  ges_track_element_set_control_source: ['boolean', 'pointer', 'pointer', 'string', 'string'],
  ges_track_element_set_has_internal_source: ['boolean', 'pointer', 'boolean'],
  ges_track_set_mixing: ['void', 'pointer', 'boolean'],
  ges_track_set_restriction_caps: ['void', 'pointer', 'pointer'],
  ges_track_type_get_type: ['pointer'],
  ges_uri_clip_asset_get_duration: ['uint64', 'pointer'],
  ges_video_standard_transition_type_get_type: ['pointer'],
  ges_video_test_pattern_get_type: ['pointer'],
  ges_video_track_new: ['pointer'],
});

type Asynchronous<Table> = {
  readonly [Name in keyof Table]: Table[Name] extends { async: infer Call } ? Call : never;
};

function asynchronous<Table extends Record<string, { async: unknown }>>(table: Table): Asynchronous<Table> {
  return Object.fromEntries(
    Object.entries(table).map(([name, native]) => [name, native.async]),
  ) as Asynchronous<Table>;
}

export const ges = asynchronous(declared);

const glib = declare('glib', {
  g_list_append: ['pointer', 'pointer', 'pointer'],
  g_list_free: ['void', 'pointer'],
});

function installAdvice(): string {
  const platform = process.env.VALIDATEFLOW_GSTREAMER_DIR ? undefined : currentPlatform();
  if (platform === 'Debian') return 'Install it with: sudo apt-get install libges-1.0-0';
  if (platform === 'Fedora') return 'Install it with: sudo dnf install gst-editing-services';
  return 'Install gst-editing-services for this GStreamer.';
}

export async function startGes(): Promise<void> {
  const missing = 'A timeline needs GStreamer Editing Services (libges)';
  const cause = openLibrary('ges');
  if (cause !== undefined)
    throw new InputError(`${missing}, which cannot be loaded (${cause}). ${installAdvice()}`);
  if (!(await ges.ges_init()))
    throw new InputError(`${missing}, and its plugin nle was not found. ${installAdvice()}`);
  onShutDown(ges.ges_deinit);
}

/** Calls a function that may give a GError. If it returns nothing or false, throws `failure` with GES's reason. */
export async function orRefusal<T>(
  failure: string,
  call: (error: Slot) => Promise<T | null | false>,
): Promise<T> {
  const error = new Slot();
  const result = await call(error);
  const reason = error.value ? takeError(error.value).message.trim().replace(/\.$/, '') : undefined;
  if (result !== null && result !== false) return result;
  throw new InputError(reason ? `${failure}: ${reason}.` : `${failure}, and GES gives no reason.`);
}

const enumTypes = perProcess(() => new Map<() => Promise<Pointer>, Pointer>());

/** The number of one of GES's enums or flags, by its name. `target` names what it is for. */
export async function gesEnum(typeOf: () => Promise<Pointer>, name: string, target: string): Promise<number> {
  if (!enumTypes().has(typeOf)) enumTypes().set(typeOf, await typeOf());
  const type = nameOfType(enumTypes().get(typeOf)!);
  return remembered(`${name} as ${type}`, () => [enumValue(type, stringValue(name), target)])[0]!;
}

/** The items of a list that the caller owns. Frees the list. */
export function takeList(list: Pointer | null): Pointer[] {
  const items = listItems(list);
  glib.g_list_free(list);
  return items;
}

export async function withList<T>(
  items: readonly GObject[],
  use: (list: Pointer | null) => Promise<T>,
): Promise<T> {
  const list = items.reduce<Pointer | null>((start, { address }) => glib.g_list_append(start, address), null);
  try {
    return await use(list);
  } finally {
    glib.g_list_free(list);
  }
}
