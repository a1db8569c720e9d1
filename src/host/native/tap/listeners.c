#include "listeners.h"

#include "surroundings.h"

typedef struct VfListener {
  struct VfListener *next;
  uint32_t receiver;
  atomic_uint watch;
  VfContent content;
} VfListener;

#define FOR_EACH_LISTENER(listener, listeners) \
  for (VfListener *listener = atomic_load(listeners); listener; listener = listener->next)

void vf_listeners_add(VfListeners *listeners, uint32_t receiver, unsigned watch, int hash_type, const VfFrameLayout *layout) {
  FOR_EACH_LISTENER(known, listeners) {
    if (known->receiver == receiver) return;
  }
  VfListener *listener = g_malloc0(sizeof *listener);
  listener->next = atomic_load(listeners);
  listener->receiver = receiver;
  listener->content.hash_type = hash_type;
  atomic_init(&listener->content.layout, vf_layout_copy(layout));
  atomic_init(&listener->watch, watch);
  atomic_store(listeners, listener);
}

void vf_listeners_set_layout(VfListeners *listeners, uint32_t receiver, const VfFrameLayout *layout) {
  FOR_EACH_LISTENER(listener, listeners) {
    if (listener->receiver == receiver) vf_layout_free(atomic_exchange(&listener->content.layout, vf_layout_copy(layout)));
  }
}

void vf_listeners_mute(VfListeners *listeners, uint32_t receiver) {
  FOR_EACH_LISTENER(listener, listeners) {
    if (listener->receiver == receiver) atomic_store(&listener->watch, 0);
  }
}

void vf_listeners_free(VfListeners *listeners) {
  for (VfListener *listener = atomic_load(listeners), *next; listener; listener = next) {
    next = listener->next;
    vf_content_clear(&listener->content);
    g_free(listener);
  }
}

static VfDelivery delivery_for(unsigned watch) {
  return watch & VF_WATCH_HELD ? VF_HELD : watch & VF_WATCH_PROMPTLY ? VF_PROMPT : VF_BATCHED;
}

void vf_see_buffer(VfListeners *listeners, VfGstBuffer *buffer, uint32_t conditions) {
  FOR_EACH_LISTENER(listener, listeners) {
    unsigned watch = atomic_load(&listener->watch);
    if (watch & VF_WATCH_BUFFERS)
      vf_record_buffer(listener->receiver, buffer, watch, &listener->content, conditions, delivery_for(watch));
  }
}

void vf_see_list(VfListeners *listeners, void *list) {
  unsigned length = gst_buffer_list_length(list);
  FOR_EACH_LISTENER(listener, listeners) {
    unsigned watch = atomic_load(&listener->watch);
    if (!(watch & VF_WATCH_BUFFERS)) continue;
    if (!(watch & VF_WATCH_LISTS)) {
      vf_record_value(listener->receiver, VF_RECORD_LIST, length, NULL, VF_BATCHED);
      continue;
    }
    for (unsigned index = 0; index < length; index++) {
      VfGstBuffer *buffer = gst_buffer_list_get(list, index);
      vf_record_buffer(listener->receiver, buffer, watch, &listener->content, 0, delivery_for(watch));
    }
  }
}

static void record_event(uint32_t receiver, VfGstEvent *event, int travels_upstream, VfDelivery delivery) {
  const void *segment = NULL;
  char *text = NULL;
  if (event->type == VF_GST_EVENT_SEGMENT) {
    gst_event_parse_segment(event, &segment);
    text = g_strdup(gst_format_get_name(((const VfGstSegment *)segment)->format));
  } else if (event->type == VF_GST_EVENT_CAPS) {
    void *caps;
    gst_event_parse_caps(event, &caps);
    text = gst_caps_to_string(caps);
  } else if (gst_event_get_structure(event)) {
    text = gst_structure_to_string(gst_event_get_structure(event));
  }
  const char *name = gst_event_type_get_name(event->type);
  size_t segment_size = segment ? sizeof(VfGstSegment) : 0, text_size = text ? strlen(text) : 0;
  VfEventRecord record = {{0}, event->type, gst_event_get_seqnum(event), (uint32_t)travels_upstream, (uint32_t)strlen(name)};
  vf_record_begin(&record.header, sizeof record, sizeof record + record.name_size + segment_size + text_size, VF_RECORD_EVENT,
                  receiver, delivery);
  vf_record_put(name, record.name_size);
  vf_record_put(segment, segment_size);
  vf_record_put(text, text_size);
  vf_record_end();
  g_free(text);
}

void vf_see_event(VfListeners *listeners, VfGstEvent *event, int travels_upstream) {
  /* A sink sends a QoS event for each buffer, and printing it costs more than all else. */
  unsigned needed = event->type == VF_GST_EVENT_QOS ? VF_WATCH_QOS : VF_WATCH_EVENTS;
  FOR_EACH_LISTENER(listener, listeners) {
    unsigned watch = atomic_load(&listener->watch);
    int is_held = event->type == VF_GST_EVENT_CAPS && (watch & VF_WATCH_HELD_CAPS);
    if (is_held || (watch & needed))
      record_event(listener->receiver, event, travels_upstream, is_held ? VF_HELD : delivery_for(watch));
  }
}

static void tell(VfListeners *listeners, unsigned watch, uint32_t kind, uint64_t value, const char *text) {
  FOR_EACH_LISTENER(listener, listeners) {
    if (atomic_load(&listener->watch) & watch) vf_record_value(listener->receiver, kind, value, text, VF_PROMPT);
  }
}

void vf_see_chained(VfListeners *listeners, int flow) {
  tell(listeners, VF_WATCH_CHAINED, VF_RECORD_CHAINED, (uint64_t)flow, NULL);
}

int vf_see_flow(VfListeners *listeners, VfGstPad *pad, int flow) {
  unsigned needed = VF_WATCH_FLOWS | (flow <= VF_GST_FLOW_NOT_NEGOTIATED ? VF_WATCH_FAILURES : 0);
  FOR_EACH_LISTENER(listener, listeners) {
    unsigned watch = atomic_load(&listener->watch);
    if (watch & needed) vf_record_flow(listener->receiver, pad, flow, (watch & VF_WATCH_FLOWS) != 0);
  }
  return flow;
}

/* The caps that an answered query turned down, or NULL. */
static void *refused_caps(VfGstQuery *query) {
  void *caps = NULL;
  if (query->type == VF_GST_QUERY_ACCEPT_CAPS) {
    int accepted;
    gst_query_parse_accept_caps_result(query, &accepted);
    if (!accepted) gst_query_parse_accept_caps(query, &caps);
  } else if (query->type == VF_GST_QUERY_CAPS) {
    void *result;
    gst_query_parse_caps_result(query, &result);
    if (result && gst_caps_is_empty(result)) gst_query_parse_caps(query, &caps);
  }
  return caps;
}

int vf_see_query(VfListeners *listeners, VfPadFunction answer, VfGstPad *pad, void *parent, VfGstQuery *query) {
  VfListener *asker = query->type == VF_GST_QUERY_CAPS ? atomic_load(listeners) : NULL;
  while (asker && !(atomic_load(&asker->watch) & VF_WATCH_CAPS_ANSWERS)) asker = asker->next;
  void *downstream = asker ? vf_downstream_caps(pad) : NULL;
  int is_answered = answer(pad, parent, query);
  if (downstream && is_answered) vf_record_caps_answer(asker->receiver, pad, query, downstream);
  if (downstream) gst_mini_object_unref(downstream);
  void *caps = is_answered ? refused_caps(query) : NULL;
  if (caps) {
    char *text = gst_caps_to_string(caps);
    tell(listeners, VF_WATCH_REFUSALS, query->type == VF_GST_QUERY_CAPS ? VF_RECORD_NO_CAPS : VF_RECORD_REFUSAL, (uintptr_t)pad, text);
    g_free(text);
  }
  return is_answered;
}
