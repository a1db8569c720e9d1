// The events that take more than one call to make. The caller owns each result.
import type { Pointer } from './declare.js';
import { c, declare } from './functions.js';
import { tap } from './tap/queue.js';

export const keyUnitEvents = declare('gstvideo', {
  gst_video_event_new_downstream_force_key_unit: ['pointer', 'uint64', 'uint64', 'uint64', 'boolean', 'uint'],
  gst_video_event_new_upstream_force_key_unit: ['pointer', 'uint64', 'boolean', 'uint'],
});

export function selectStreamsEvent(ids: readonly string[]): Pointer {
  const list = ids.reduceRight<Pointer | null>((rest, id) => c.g_list_prepend(rest, c.g_strdup(id)), null);
  const event = c.gst_event_new_select_streams(list);
  c.g_list_free_full(list, tap.vf_symbol('g_free'));
  return event;
}
