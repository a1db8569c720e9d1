// The functions that only the harness calls: result, then arguments.
import { declare } from '../functions.js';

export const native = declare('gstreamer', {
  gst_caps_is_fixed: ['boolean', 'pointer'],
  gst_element_get_pad_template_list: ['pointer?', 'pointer'],
  gst_element_release_request_pad: ['void', 'pointer', 'pointer'],
  gst_element_request_pad: ['pointer?', 'pointer', 'pointer', 'string', 'pointer'],
  gst_event_new_caps: ['pointer', 'pointer'],
  gst_event_new_gap: ['pointer', 'uint64', 'uint64'],
  gst_event_new_latency: ['pointer', 'uint64'],
  gst_event_new_qos: ['pointer', 'int', 'double', 'int64', 'uint64'],
  gst_event_new_reconfigure: ['pointer'],
  gst_event_new_segment: ['pointer', 'pointer'],
  gst_event_new_stream_start: ['pointer', 'string'],
  gst_event_new_tag: ['pointer', 'pointer'],
  gst_event_set_group_id: ['void', 'pointer', 'uint'],
  gst_flow_get_name: ['string', 'int'],
  gst_pad_is_linked: ['boolean', 'pointer'],
  gst_pad_link_full: ['int', 'pointer', 'pointer', 'int'],
  gst_pad_new: ['pointer', 'string', 'int'],
  gst_pad_peer_query: ['boolean', 'pointer', 'pointer'],
  gst_pad_peer_query_accept_caps: ['boolean', 'pointer', 'pointer'],
  gst_pad_peer_query_caps: ['pointer', 'pointer', 'pointer'],
  gst_pad_push: ['int', 'pointer', 'pointer'],
  gst_pad_push_event: ['boolean', 'pointer', 'pointer'],
  gst_pad_set_active: ['boolean', 'pointer', 'boolean'],
  gst_pad_set_chain_function_full: ['void', 'pointer', 'pointer', 'pointer', 'pointer'],
  gst_pad_set_query_function_full: ['void', 'pointer', 'pointer', 'pointer', 'pointer'],
  gst_pad_template_new: ['pointer', 'string', 'int', 'int', 'pointer'],
  gst_pad_unlink: ['boolean', 'pointer', 'pointer'],
  gst_pad_use_fixed_caps: ['void', 'pointer'],
  gst_tag_list_new_from_string: ['pointer?', 'string'],
  gst_util_group_id_next: ['uint'],
});

export const gobject = declare('gobject', { g_param_value_validate: ['boolean', 'pointer', 'pointer'] });
