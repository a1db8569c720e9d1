/* Passes a stream on, and breaks one of its rules: `lawless breach=after-eos`.
 * lawlessdecoder and lawlessdemuxer differ only in their class, which decides what is asked of them. */
#include <gst/gst.h>

typedef struct {
  GstElement parent;
  GstPad *source;
  char *breach;
  GQueue held_events;
} Lawless;
typedef GstElementClass LawlessClass;
G_DEFINE_TYPE(Lawless, lawless, GST_TYPE_ELEMENT)

static gboolean commits(Lawless *self, const char *breach) {
  return g_strcmp0(self->breach, breach) == 0;
}

/* GStreamer itself drops or complains about data out of order, so this calls the next element directly. */
static GstFlowReturn smuggle(Lawless *self, GstBuffer *buffer) {
  GstPad *peer = GST_PAD_PEER(self->source);
  return GST_PAD_CHAINFUNC(peer)(peer, GST_OBJECT_PARENT(peer), buffer);
}

static GstFlowReturn on_buffer(GstPad *pad, GstObject *parent, GstBuffer *buffer) {
  Lawless *self = (Lawless *)parent;
  buffer = gst_buffer_make_writable(buffer);
  if (commits(self, "missing-discont")) GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_DISCONT);
  if (commits(self, "before-segment")) return smuggle(self, buffer);
  if (commits(self, "eos-without-segment")) return gst_buffer_unref(buffer), GST_FLOW_OK;
  if (commits(self, "return-error")) return gst_buffer_unref(buffer), GST_FLOW_ERROR;
  if (commits(self, "shift-time")) GST_BUFFER_PTS(buffer) += 60 * GST_SECOND;
  gboolean is_first = GST_BUFFER_PTS(buffer) == 0;
  GstFlowReturn flow = gst_pad_push(self->source, buffer);
  for (int count = 0; count < 2 && is_first && commits(self, "announce"); count++)
    gst_pad_push_event(self->source, gst_event_new_custom(GST_EVENT_CUSTOM_DOWNSTREAM, gst_structure_new_empty("news")));
  return commits(self, "return-ok") ? GST_FLOW_OK : commits(self, "return-not-linked") ? GST_FLOW_NOT_LINKED : flow;
}

static GstEvent *spoil_caps(Lawless *self, GstEvent *event) {
  GstCaps *caps;
  gst_event_parse_caps(event, &caps);
  caps = gst_caps_copy(caps);
  if (commits(self, "ask-caps")) gst_caps_unref(gst_pad_peer_query_caps(self->source, NULL));
  if (commits(self, "repeat-caps")) gst_pad_push_event(self->source, gst_event_new_caps(caps));
  if (commits(self, "change-width")) gst_caps_set_simple(caps, "width", G_TYPE_INT, 32, NULL);
  if (commits(self, "drop-aspect")) gst_structure_remove_field(gst_caps_get_structure(caps, 0), "pixel-aspect-ratio");
  gst_event_take(&event, gst_event_new_caps(caps));
  gst_caps_unref(caps);
  return event;
}

static GstEvent *spoil_segment(Lawless *self, GstEvent *event) {
  GstSegment segment;
  guint32 seqnum = gst_event_get_seqnum(event);
  gst_event_copy_segment(event, &segment);
  if (commits(self, "out-of-segment")) segment.start = 60 * GST_SECOND;
  if (commits(self, "move-stop")) segment.stop = 600 * GST_SECOND;
  if (commits(self, "move-time")) segment.time += 10 * GST_MSECOND;
  gst_event_take(&event, gst_event_new_segment(&segment));
  gst_event_set_seqnum(event, seqnum);
  return event;
}

static gboolean holds_back(Lawless *self, GstEvent *event) {
  if (GST_EVENT_TYPE(event) != GST_EVENT_CUSTOM_DOWNSTREAM) return FALSE;
  return commits(self, "delay-events") || (commits(self, "swap-events") && self->held_events.length == 0);
}

static void release_events(Lawless *self) {
  for (GstEvent *event; (event = g_queue_pop_head(&self->held_events));) gst_pad_push_event(self->source, event);
}

static GstEvent *renumbered(GstEvent *event) {
  event = gst_event_make_writable(event);
  gst_event_set_seqnum(event, gst_util_seqnum_next());
  return event;
}

static gboolean on_event(GstPad *pad, GstObject *parent, GstEvent *event) {
  Lawless *self = (Lawless *)parent;
  GstEventType type = GST_EVENT_TYPE(event);
  if (commits(self, GST_EVENT_TYPE_NAME(event))) event = renumbered(event);
  if (type == GST_EVENT_SEGMENT && (commits(self, "before-segment") || commits(self, "eos-without-segment")))
    return gst_event_unref(event), TRUE;
  if (type == GST_EVENT_SEGMENT && commits(self, "keep-segment")) return gst_event_unref(event), TRUE;
  if (type == GST_EVENT_SEGMENT) event = spoil_segment(self, event);
  if (type == GST_EVENT_CAPS) event = spoil_caps(self, event);
  if (type == GST_EVENT_EOS && commits(self, "zero-seqnum")) {
    event = gst_event_make_writable(event);
    GST_EVENT_SEQNUM(event) = GST_SEQNUM_INVALID;
  }
  if (holds_back(self, event)) return g_queue_push_tail(&self->held_events, event), TRUE;
  if (type == GST_EVENT_EOS) release_events(self);
  if (type == GST_EVENT_FLUSH_START && commits(self, "double-flush-start")) {
    GstPad *peer = GST_PAD_PEER(self->source);
    GST_PAD_EVENTFUNC(peer)(peer, GST_OBJECT_PARENT(peer), gst_event_ref(event));
  }
  if (type == GST_EVENT_FLUSH_STOP && commits(self, "double-flush-stop"))
    gst_pad_push_event(self->source, gst_event_ref(event));
  gboolean result = gst_pad_push_event(self->source, event);
  if (commits(self, "swap-events")) release_events(self);
  if (type == GST_EVENT_EOS && commits(self, "after-eos")) smuggle(self, gst_buffer_new());
  if (type == GST_EVENT_EOS && commits(self, "warning")) GST_ELEMENT_WARNING(self, STREAM, FAILED, ("Mind the gap"), (NULL));
  return result;
}

static gboolean on_upstream_event(GstPad *pad, GstObject *parent, GstEvent *event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_SEEK && commits((Lawless *)parent, "ignore-stop")) {
    event = gst_event_make_writable(event);
    gst_structure_set(gst_event_writable_structure(event), "stop", G_TYPE_INT64, (gint64)-1, NULL);
  }
  return gst_pad_event_default(pad, parent, event);
}

static gboolean on_query(GstPad *pad, GstObject *parent, GstQuery *query) {
  Lawless *self = (Lawless *)parent;
  if (GST_QUERY_TYPE(query) == GST_QUERY_DURATION && commits(self, "short-duration"))
    return gst_query_set_duration(query, GST_FORMAT_TIME, 50 * GST_MSECOND), TRUE;
  if (GST_QUERY_TYPE(query) != GST_QUERY_CAPS || !commits(self, "take-any")) return gst_pad_query_default(pad, parent, query);
  GstCaps *filter;
  gst_query_parse_caps(query, &filter);
  GstCaps *answer = filter ? gst_caps_ref(filter) : gst_caps_new_empty_simple("video/x-raw");
  gst_query_set_caps_result(query, answer);
  gst_caps_unref(answer);
  return TRUE;
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  ((Lawless *)object)->breach = g_value_dup_string(value);
}

static void lawless_class_init(LawlessClass *class) {
  G_OBJECT_CLASS(class)->set_property = set_property;
  g_object_class_install_property(G_OBJECT_CLASS(class), 1, g_param_spec_string("breach", "", "", NULL, G_PARAM_WRITABLE));
  gst_element_class_set_static_metadata(class, "Lawless", "Generic", "Breaks a rule of streams", "validateflow");
}

static void lawless_init(Lawless *self) {
  GstPad *sink = gst_pad_new("sink", GST_PAD_SINK);
  self->source = gst_pad_new("src", GST_PAD_SRC);
  gst_pad_set_chain_function(sink, on_buffer);
  gst_pad_set_event_function(sink, on_event);
  gst_pad_set_event_function(self->source, on_upstream_event);
  gst_pad_set_query_function(sink, on_query);
  gst_pad_set_query_function(self->source, on_query);
  GST_PAD_SET_PROXY_CAPS(sink);
  GST_PAD_SET_PROXY_CAPS(self->source);
  gst_element_add_pad(GST_ELEMENT(self), sink);
  gst_element_add_pad(GST_ELEMENT(self), self->source);
}

static void set_class(gpointer class, gpointer name) {
  gst_element_class_add_static_metadata(class, GST_ELEMENT_METADATA_KLASS, name);
}

static gboolean register_as(GstPlugin *plugin, const char *name, const char *class) {
  GTypeInfo info = {.class_size = sizeof(LawlessClass), .class_init = set_class, .class_data = class, .instance_size = sizeof(Lawless)};
  return gst_element_register(plugin, name, GST_RANK_NONE, g_type_register_static(lawless_get_type(), name, &info, 0));
}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "lawless", GST_RANK_NONE, lawless_get_type()) &&
         register_as(plugin, "lawlessdecoder", "Codec/Decoder/Video") && register_as(plugin, "lawlessdemuxer", "Codec/Demuxer");
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, lawless, "Breaks a rule of streams", register_element, "1",
                  "MIT/X11", PACKAGE, PACKAGE)
