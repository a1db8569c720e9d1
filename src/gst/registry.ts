// The plugins and features that this process may use.
import type { Pointer } from './declare.js';
import { c, declare } from './functions.js';
import { listItems } from './lists.js';

const plugins = declare('gstreamer', {
  gst_plugin_get_filename: ['string?', 'pointer'],
  gst_plugin_is_loaded: ['boolean', 'pointer'],
});

/** Calls `use` with the feature of this name, or with each of the plugin of this name. False if there is none. */
function withFeatures(name: string, use: (feature: Pointer) => void): boolean {
  const list = c.gst_registry_get_feature_list_by_plugin(c.gst_registry_get(), name);
  for (const feature of listItems(list)) use(feature);
  c.gst_plugin_feature_list_free(list);
  return list !== null || withFeature(name, use);
}

function withFeature(name: string, use: (feature: Pointer) => void): boolean {
  const feature = c.gst_registry_lookup_feature(c.gst_registry_get(), name);
  if (!feature) return false;
  use(feature);
  c.g_object_unref(feature);
  return true;
}

export function setRank(name: string, rank: number, scope: 'feature' | 'plugin or feature'): boolean {
  return (scope === 'feature' ? withFeature : withFeatures)(name, (feature) =>
    c.gst_plugin_feature_set_rank(feature, rank),
  );
}

export function removeFeatures(name: string): boolean {
  return withFeatures(name, (feature) => c.gst_registry_remove_feature(c.gst_registry_get(), feature));
}

export function removePlugin(name: string): boolean {
  const plugin = c.gst_registry_find_plugin(c.gst_registry_get(), name);
  if (!plugin) return false;
  c.gst_registry_remove_plugin(c.gst_registry_get(), plugin);
  c.g_object_unref(plugin);
  return true;
}

/** The file of a plugin, if this process has loaded it. */
export function loadedPluginFile(name: string): string | undefined {
  const plugin = c.gst_registry_find_plugin(c.gst_registry_get(), name);
  if (!plugin) return undefined;
  const file = plugins.gst_plugin_is_loaded(plugin) ? plugins.gst_plugin_get_filename(plugin) : null;
  c.g_object_unref(plugin);
  return file ?? undefined;
}
