/* Keeps QoS events that report neither lateness nor earliness from passing a pad. */
#include "queue.h"

static int on_upstream_event(VfGstPad *pad, VfGstPadProbeInfo *info, void *data) {
  VfGstEvent *event = info->data;
  int64_t jitter = -1;
  (void)pad, (void)data;
  if (event && event->type == VF_GST_EVENT_QOS) gst_event_parse_qos(event, NULL, NULL, &jitter, NULL);
  return jitter == 0 ? VF_GST_PAD_PROBE_DROP : VF_GST_PAD_PROBE_OK;
}

VF_EXPORT void vf_drop_punctual_qos(VfGstPad *pad) {
  gst_pad_add_probe(pad, VF_GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, on_upstream_event, NULL, NULL);
}
