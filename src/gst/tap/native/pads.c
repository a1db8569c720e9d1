/* Sees a pad's data at the same points as gst-validate, which decides what a log holds: on a source pad
 * from a probe, and on a sink pad as its chain or event function is entered. */
#include <stdatomic.h>
#include <string.h>

#include "buffers.h"

typedef struct Listener {
  struct Listener *next;
  VfReceiver receiver;
  atomic_uint watch;
  VfHash hash;
} Listener;

/* Belongs to a pad, and is freed with it. Listeners are only ever added, so readers need no lock. */
typedef struct {
  _Atomic(Listener *) listeners;
  VfPadFunction chain, chain_list, event, query;
  int sees_data;
} Tap;

#define FOR_EACH_LISTENER(listener, tap) \
  for (Listener *listener = atomic_load(&(tap)->listeners); listener; listener = listener->next)

static uint32_t tap_quark;
static VfPadFunction default_chain_list;

static Tap *tap_of(VfGstPad *pad) {
  return g_object_get_qdata(pad, tap_quark);
}

static VfDelivery delivery_for(unsigned watch) {
  return watch & VF_WATCH_HELD ? VF_HELD : watch & VF_WATCH_PROMPTLY ? VF_PROMPT : VF_BATCHED;
}

static void see_buffer(Tap *tap, VfGstBuffer *buffer, uint32_t conditions) {
  FOR_EACH_LISTENER(listener, tap) {
    unsigned watch = atomic_load(&listener->watch);
    if (watch & VF_WATCH_BUFFERS)
      vf_record_buffer(listener->receiver, buffer, watch, &listener->hash, conditions, delivery_for(watch));
  }
}

static void see_list(Tap *tap, void *list) {
  unsigned length = gst_buffer_list_length(list);
  FOR_EACH_LISTENER(listener, tap) {
    unsigned watch = atomic_load(&listener->watch);
    if (!(watch & VF_WATCH_BUFFERS)) continue;
    if (!(watch & VF_WATCH_LISTS)) {
      vf_record_value(listener->receiver, VF_RECORD_LIST, length, NULL, VF_BATCHED);
      continue;
    }
    for (unsigned index = 0; index < length; index++) {
      VfGstBuffer *buffer = gst_buffer_list_get(list, index);
      vf_record_buffer(listener->receiver, buffer, watch, &listener->hash, 0, delivery_for(watch));
    }
  }
}

static void record_event(VfReceiver receiver, VfGstEvent *event, int travels_upstream, VfDelivery delivery) {
  const void *segment = NULL;
  char *text = NULL;
  if (event->type == VF_GST_EVENT_SEGMENT) {
    gst_event_parse_segment(event, &segment);
  } else if (event->type == VF_GST_EVENT_CAPS) {
    void *caps;
    gst_event_parse_caps(event, &caps);
    text = gst_caps_to_string(caps);
  } else if (gst_event_get_structure(event)) {
    text = gst_structure_to_string(gst_event_get_structure(event));
  }
  size_t size = segment ? VF_SIZEOF_GstSegment : text ? strlen(text) : 0;
  VfEventRecord *record = vf_record_begin(receiver, VF_RECORD_EVENT, sizeof *record + size);
  record->type = event->type;
  record->seqnum = gst_event_get_seqnum(event);
  record->travels_upstream = (uint32_t)travels_upstream;
  record->body_size = (uint32_t)size;
  if (size > 0) memcpy(record + 1, segment ? segment : text, size);
  vf_record_end(receiver.queue, record, delivery);
  g_free(text);
}

static void see_event(Tap *tap, VfGstEvent *event, int travels_upstream) {
  /* A sink sends a QoS event for each buffer, and printing it costs more than all else. */
  unsigned needed = event->type == VF_GST_EVENT_QOS ? VF_WATCH_QOS : VF_WATCH_EVENTS;
  FOR_EACH_LISTENER(listener, tap) {
    unsigned watch = atomic_load(&listener->watch);
    if (watch & needed) record_event(listener->receiver, event, travels_upstream, delivery_for(watch));
  }
}

static void tell(Tap *tap, unsigned watch, uint32_t kind, uint64_t value, const char *text) {
  FOR_EACH_LISTENER(listener, tap) {
    if (atomic_load(&listener->watch) & watch) vf_record_value(listener->receiver, kind, value, text, VF_PROMPT);
  }
}

static int on_probe(VfGstPad *pad, VfGstPadProbeInfo *info, void *tap) {
  (void)pad;
  if (!info->data) return VF_GST_PAD_PROBE_OK;
  if (info->type & VF_GST_PAD_PROBE_TYPE_BUFFER)
    see_buffer(tap, info->data, info->type & VF_GST_PAD_PROBE_TYPE_PULL ? VF_BUFFER_PULLED : 0);
  else if (info->type & VF_GST_PAD_PROBE_TYPE_BUFFER_LIST)
    see_list(tap, info->data);
  else if (info->type & VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM)
    see_event(tap, info->data, 0);
  return VF_GST_PAD_PROBE_OK;
}

static int on_chain(VfGstPad *pad, void *parent, void *buffer) {
  Tap *tap = tap_of(pad);
  see_buffer(tap, buffer, 0);
  int flow = tap->chain(pad, parent, buffer);
  tell(tap, VF_WATCH_CHAINED, VF_RECORD_CHAINED, (uint64_t)flow, NULL);
  return flow;
}

static int on_chain_list(VfGstPad *pad, void *parent, void *list) {
  Tap *tap = tap_of(pad);
  see_list(tap, list);
  return tap->chain_list(pad, parent, list);
}

static int on_event(VfGstPad *pad, void *parent, void *event) {
  Tap *tap = tap_of(pad);
  see_event(tap, event, pad->direction == VF_GST_PAD_SRC);
  return tap->event(pad, parent, event);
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

static int on_query(VfGstPad *pad, void *parent, void *data) {
  Tap *tap = tap_of(pad);
  VfGstQuery *query = data;
  int is_answered = tap->query(pad, parent, query);
  void *caps = is_answered ? refused_caps(query) : NULL;
  if (caps) {
    char *text = gst_caps_to_string(caps);
    tell(tap, VF_WATCH_REFUSALS, VF_RECORD_REFUSAL, query->type == VF_GST_QUERY_CAPS, text);
    g_free(text);
  }
  return is_answered;
}

/* Only the function changes, so the data that the element gave with it stays in place. */
static void wrap(VfPadFunction *function, VfPadFunction *original, VfPadFunction wrapper) {
  if (!*function || *original) return;
  *original = *function;
  __atomic_store_n(function, wrapper, __ATOMIC_RELEASE);
}

static void see_data(VfGstPad *pad, Tap *tap) {
  if (tap->sees_data) return;
  tap->sees_data = 1;
  wrap(pad->eventfullfunc ? &pad->eventfullfunc : &pad->eventfunc, &tap->event, on_event);
  if (pad->direction == VF_GST_PAD_SRC) {
    unsigned buffers = VF_GST_PAD_PROBE_TYPE_BUFFER | VF_GST_PAD_PROBE_TYPE_BUFFER_LIST;
    unsigned events = VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | VF_GST_PAD_PROBE_TYPE_EVENT_FLUSH;
    gst_pad_add_probe(pad, buffers | events, on_probe, tap, NULL);
    return;
  }
  wrap(&pad->chainfunc, &tap->chain, on_chain);
  /* The default passes each buffer of a list to the chain function, which sees it there. */
  if (pad->chainlistfunc != default_chain_list) wrap(&pad->chainlistfunc, &tap->chain_list, on_chain_list);
}

static void free_tap(void *tap) {
  for (Listener *listener = atomic_load(&((Tap *)tap)->listeners), *next; listener; listener = next) {
    next = listener->next;
    g_free(listener);
  }
  g_free(tap);
}

static void initialize(void) {
  VfGstPad *plain_pad = gst_object_ref_sink(gst_pad_new("plain", VF_GST_PAD_SRC));
  default_chain_list = plain_pad->chainlistfunc;
  gst_object_unref(plain_pad);
  tap_quark = g_quark_from_string("validateflow-tap");
}

VF_EXPORT Listener *vf_watch_pad(VfQueue *queue, uint32_t receiver, VfGstPad *pad, unsigned watch, size_t digest_size,
                                 int glib_type, void *init, void *update, void *final) {
  if (!tap_quark) initialize();
  Tap *tap = tap_of(pad);
  if (!tap) g_object_set_qdata_full(pad, tap_quark, tap = g_malloc0(sizeof *tap), free_tap);

  Listener *listener = g_malloc(sizeof *listener);
  listener->next = atomic_load(&tap->listeners);
  listener->receiver = (VfReceiver){queue, receiver};
  listener->hash = (VfHash){digest_size, glib_type, init, update, final};
  atomic_init(&listener->watch, watch);
  atomic_store(&tap->listeners, listener);

  if (watch & VF_WATCH_REFUSALS) wrap(&pad->queryfunc, &tap->query, on_query);
  if (watch & ~(unsigned)VF_WATCH_REFUSALS) see_data(pad, tap);
  return listener;
}

/* The caller must still hold a reference to the pad. */
VF_EXPORT void vf_unwatch_pad(Listener *listener) {
  atomic_store(&listener->watch, 0);
}
