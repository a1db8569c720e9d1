/* What the two pads of a harness must do on the streaming thread. Node sees their data through the tap. */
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
