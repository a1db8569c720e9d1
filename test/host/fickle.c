/* An element that changes the functions of its sink pad as it runs, and that is bound to one thread.
 * Its second chain function calls whatever it found in the pad, and later puts that back. */
#include <gst/gst.h>

typedef struct {
  GstElement parent;
  GstPad *sink, *src;
  GstPadChainFunction found;
  GThread *owner;
  int count, change_at;
} Fickle;
typedef GstElementClass FickleClass;
G_DEFINE_TYPE(Fickle, fickle, GST_TYPE_ELEMENT)

static gboolean later_event(GstPad *pad, GstObject *parent, GstEvent *event) {
  return gst_pad_event_default(pad, parent, event);
}

static GstFlowReturn later_chain(GstPad *pad, GstObject *parent, GstBuffer *buffer) {
  Fickle *self = (Fickle *)parent;
  GST_BUFFER_FLAG_SET(buffer = gst_buffer_make_writable(buffer), GST_BUFFER_FLAG_MARKER);
  if (self->count == self->change_at + 1) gst_pad_set_chain_function(pad, self->found);
  return self->found(pad, parent, buffer);
}

static GstFlowReturn first_chain(GstPad *pad, GstObject *parent, GstBuffer *buffer) {
  Fickle *self = (Fickle *)parent;
  if (++self->count == self->change_at) {
    self->found = GST_PAD_CHAINFUNC(pad);
    gst_pad_set_chain_function(pad, later_chain);
    gst_pad_set_event_function(pad, later_event);
  }
  return gst_pad_push(self->src, buffer);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_boolean(value, ((Fickle *)object)->owner == g_thread_self());
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  gst_pad_set_chain_function(((Fickle *)object)->sink, first_chain);
}

static GstStateChangeReturn change_state(GstElement *element, GstStateChange change) {
  g_assert(((Fickle *)element)->owner == g_thread_self() || change == GST_STATE_CHANGE_PAUSED_TO_PLAYING);
  return GST_ELEMENT_CLASS(fickle_parent_class)->change_state(element, change);
}

static void fickle_class_init(FickleClass *class) {
  G_OBJECT_CLASS(class)->get_property = get_property;
  g_object_class_install_property(G_OBJECT_CLASS(class), 1, g_param_spec_boolean("on-own-thread", "", "", FALSE, G_PARAM_READABLE));
  G_OBJECT_CLASS(class)->set_property = set_property;
  g_object_class_install_property(G_OBJECT_CLASS(class), 2, g_param_spec_boolean("reset", "", "", FALSE, G_PARAM_WRITABLE));
  gst_element_class_add_pad_template(class, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_add_pad_template(class, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_set_static_metadata(class, "Fickle", "Generic", "Changes its pad functions", "validateflow");
  class->change_state = change_state;
}

static void fickle_init(Fickle *self) {
  self->change_at = g_getenv("FICKLE_LATE") ? 2000 : 2;
  self->owner = g_thread_self();
  self->sink = gst_pad_new("sink", GST_PAD_SINK);
  self->src = gst_pad_new("src", GST_PAD_SRC);
  gst_pad_set_chain_function(self->sink, first_chain);
  gst_element_add_pad(&self->parent, self->sink);
  gst_element_add_pad(&self->parent, self->src);
}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "fickle", GST_RANK_NONE, fickle_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, fickle, "Changes its pad functions", register_element, "1",
                  "MIT/X11", PACKAGE, PACKAGE)
