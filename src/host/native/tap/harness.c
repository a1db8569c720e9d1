/* What the pads of a harness must do on the streaming thread. Node sees their data through the tap. */
#include "queue.h"

VF_EXPORT int vf_accept_buffer(VfGstPad *pad, void *parent, void *buffer) {
  (void)pad, (void)parent;
  gst_mini_object_unref(buffer);
  return VF_GST_FLOW_OK;
}

/* Mixers and jitter buffers only work to the clock behind a live source. */
VF_EXPORT int vf_answer_as_live_source(VfGstPad *pad, void *parent, VfGstQuery *query) {
  if (query->type != VF_GST_QUERY_LATENCY) return gst_pad_query_default(pad, parent, query);
  gst_query_set_latency(query, 1, 0, UINT64_MAX);
  return 1;
}

typedef struct {
  uint32_t receiver, type_name;
} QueryWatch;

typedef struct {
  VfGstQuery *query;
  int probe_result;
} HeldQuery;

static int on_query_probe(VfGstPad *pad, VfGstPadProbeInfo *info, void *data) {
  const QueryWatch *watch = data;
  HeldQuery held = {info->data, VF_GST_PAD_PROBE_OK};
  (void)pad;
  if (strcmp(gst_query_type_get_name(held.query->type), g_quark_to_string(watch->type_name)) == 0)
    vf_record_value(watch->receiver, VF_RECORD_QUERY, (uintptr_t)&held, NULL, VF_HELD);
  return held.probe_result;
}

/* Holds each thread that asks the pad a query of this type, so that Node can answer in the pad's place. */
VF_EXPORT void vf_hold_queries(uint32_t receiver, VfGstPad *pad, const char *type_name) {
  unsigned arriving =
      pad->direction == VF_GST_PAD_SRC ? VF_GST_PAD_PROBE_TYPE_QUERY_UPSTREAM : VF_GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM;
  QueryWatch *watch = g_malloc(sizeof *watch);
  *watch = (QueryWatch){receiver, g_quark_from_string(type_name)};
  gst_pad_add_probe(pad, arriving | VF_GST_PAD_PROBE_TYPE_PUSH, on_query_probe, watch, g_free);
}

VF_EXPORT VfGstQuery *vf_held_query(const void *held) {
  return ((const HeldQuery *)held)->query;
}

VF_EXPORT void vf_settle_query(void *held, int probe_result) {
  ((HeldQuery *)held)->probe_result = probe_result;
}
