#include "surroundings.h"

int vf_is_pulled_by_stranger(VfGstPad *pad) {
  VfGstPad *peer = gst_pad_get_peer(pad);
  if (!peer) return 0;
  void *thread = NULL;
  g_mutex_lock(&((VfGstObject *)peer)->lock);
  if (peer->task) {
    g_mutex_lock(&((VfGstObject *)peer->task)->lock);
    if (peer->task->state == VF_GST_TASK_STARTED) thread = peer->task->thread;
    g_mutex_unlock(&((VfGstObject *)peer->task)->lock);
  }
  g_mutex_unlock(&((VfGstObject *)peer)->lock);
  g_object_unref(peer);
  return thread && thread != g_thread_self();
}

enum { MOST_OUTPUTS = 256 };

/* The source pads that a sink pad feeds; none, if they change meanwhile. The caller unrefs them. */
static int find_outputs(VfGstPad *pad, VfGstPad **outputs, int most) {
  void *iterator = gst_pad_iterate_internal_links(pad);
  if (!iterator) return 0;
  int count = 0, status = VF_GST_ITERATOR_OK;
  for (VfGValue item = {0}; count < most && (status = gst_iterator_next(iterator, &item)) == VF_GST_ITERATOR_OK;) {
    outputs[count++] = g_object_ref(g_value_get_object(&item));
    g_value_unset(&item);
  }
  gst_iterator_free(iterator);
  while (status == VF_GST_ITERATOR_RESYNC && count > 0) g_object_unref(outputs[--count]);
  return count;
}

void vf_record_flow(uint32_t receiver, VfGstPad *pad, int flow, int with_outputs) {
  VfGstPad *outputs[MOST_OUTPUTS];
  int flows[MOST_OUTPUTS], count = with_outputs ? find_outputs(pad, outputs, MOST_OUTPUTS) : 0;
  int is_all_ok = flow == VF_GST_FLOW_OK;
  for (int index = 0; index < count; index++)
    is_all_ok &= (flows[index] = gst_pad_get_last_flow_return(outputs[index])) == VF_GST_FLOW_OK;
  if (!is_all_ok) {
    VfBytes json = {0};
    vf_json(&json, "{'flow':%s,'outputs':[", gst_flow_get_name(flow));
    for (int index = 0; index < count; index++) {
      vf_json(&json, index ? ",{'flow':%s,'isLinked':%b}" : "{'flow':%s,'isLinked':%b}", gst_flow_get_name(flows[index]),
              gst_pad_is_linked(outputs[index]));
    }
    vf_json(&json, "]}");
    vf_record_json(receiver, VF_RECORD_FLOW, &json, VF_BATCHED);
  }
  while (count > 0) g_object_unref(outputs[--count]);
}

void *vf_downstream_caps(VfGstPad *pad) {
  VfGstPad *output;
  if (find_outputs(pad, &output, 1) == 0) return NULL;
  void *caps = gst_pad_is_linked(output) ? gst_pad_peer_query_caps(output, NULL) : NULL;
  g_object_unref(output);
  return caps;
}

static void add_structures(VfBytes *json, const char *opening, const void *caps) {
  vf_json(json, opening);
  for (unsigned index = 0; caps && index < gst_caps_get_size(caps); index++) {
    char *text = gst_structure_to_string(gst_caps_get_structure(caps, index));
    vf_json(json, index ? ",%s" : "%s", text);
    g_free(text);
  }
}

void vf_record_caps_answer(uint32_t receiver, VfGstPad *pad, VfGstQuery *query, const void *downstream) {
  void *filter, *answer, *now = vf_downstream_caps(pad);
  if (!now) return;
  int is_unchanged = gst_caps_is_strictly_equal(downstream, now);
  gst_mini_object_unref(now);
  if (!is_unchanged) return;
  gst_query_parse_caps(query, &filter);
  gst_query_parse_caps_result(query, &answer);
  VfBytes json = {0};
  add_structures(&json, "[[", filter);
  add_structures(&json, "],[", answer);
  add_structures(&json, "],[", downstream);
  vf_json(&json, "]]");
  vf_record_json(receiver, VF_RECORD_CAPS_ANSWER, &json, VF_BATCHED);
}
