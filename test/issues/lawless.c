/* Passes a stream on, and breaks one of its rules: `lawless breach=after-eos`. */
#include <gst/gst.h>

typedef struct {
  GstElement parent;
  GstPad *source;
  char *breach;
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
  return gst_pad_push(self->source, buffer);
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
  if (type == GST_EVENT_SEGMENT && commits(self, "out-of-segment")) {
    GstSegment segment;
    gst_event_copy_segment(event, &segment);
    segment.start = 60 * GST_SECOND;
    gst_event_take(&event, gst_event_new_segment(&segment));
  }
  if (type == GST_EVENT_FLUSH_START && commits(self, "double-flush-start")) {
    GstPad *peer = GST_PAD_PEER(self->source);
    GST_PAD_EVENTFUNC(peer)(peer, GST_OBJECT_PARENT(peer), gst_event_ref(event));
  }
  if (type == GST_EVENT_FLUSH_STOP && commits(self, "double-flush-stop"))
    gst_pad_push_event(self->source, gst_event_ref(event));
  gboolean result = gst_pad_push_event(self->source, event);
  if (type == GST_EVENT_EOS && commits(self, "after-eos")) smuggle(self, gst_buffer_new());
  if (type == GST_EVENT_EOS && commits(self, "warning")) GST_ELEMENT_WARNING(self, STREAM, FAILED, ("Mind the gap"), (NULL));
  return result;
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
  GST_PAD_SET_PROXY_CAPS(sink);
  GST_PAD_SET_PROXY_CAPS(self->source);
  gst_element_add_pad(GST_ELEMENT(self), sink);
  gst_element_add_pad(GST_ELEMENT(self), self->source);
}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "lawless", GST_RANK_NONE, lawless_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, lawless, "Breaks a rule of streams", register_element, "1",
                  "MIT/X11", PACKAGE, PACKAGE)
