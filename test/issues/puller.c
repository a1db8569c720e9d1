/* Pulls one buffer in the task of its sink pad, or with `elsewhere=true` in another thread, and ends the stream. */
#include <gst/gst.h>

typedef struct {
  GstElement parent;
  GstPad *sink;
  gboolean elsewhere;
} Puller;
typedef GstElementClass PullerClass;
G_DEFINE_TYPE(Puller, puller, GST_TYPE_ELEMENT)

static gpointer pull(gpointer pad) {
  GstBuffer *buffer = NULL;
  if (gst_pad_pull_range(pad, 0, 4, &buffer) == GST_FLOW_OK) gst_buffer_unref(buffer);
  return NULL;
}

static void run_task(gpointer data) {
  Puller *self = data;
  if (self->elsewhere) g_thread_join(g_thread_new("elsewhere", pull, self->sink));
  else pull(self->sink);
  gst_pad_pause_task(self->sink);
  gst_element_post_message(data, gst_message_new_eos(data));
}

static gboolean activate(GstPad *pad, GstObject *parent) {
  return gst_pad_activate_mode(pad, GST_PAD_MODE_PULL, TRUE);
}

static gboolean activate_mode(GstPad *pad, GstObject *parent, GstPadMode mode, gboolean is_active) {
  return is_active || gst_pad_stop_task(pad);
}

static GstStateChangeReturn change_state(GstElement *element, GstStateChange change) {
  if (change == GST_STATE_CHANGE_PAUSED_TO_PLAYING) gst_pad_start_task(((Puller *)element)->sink, run_task, element, NULL);
  return GST_ELEMENT_CLASS(puller_parent_class)->change_state(element, change);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  ((Puller *)object)->elsewhere = g_value_get_boolean(value);
}

static void puller_class_init(PullerClass *class) {
  G_OBJECT_CLASS(class)->set_property = set_property;
  g_object_class_install_property(G_OBJECT_CLASS(class), 1, g_param_spec_boolean("elsewhere", "", "", FALSE, G_PARAM_WRITABLE));
  class->change_state = change_state;
  gst_element_class_set_static_metadata(class, "Puller", "Sink", "Pulls one buffer", "validateflow");
}

static void puller_init(Puller *self) {
  self->sink = gst_pad_new("sink", GST_PAD_SINK);
  gst_pad_set_activate_function(self->sink, activate);
  gst_pad_set_activatemode_function(self->sink, activate_mode);
  gst_element_add_pad(GST_ELEMENT(self), self->sink);
  GST_OBJECT_FLAG_SET(self, GST_ELEMENT_FLAG_SINK);
}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "puller", GST_RANK_NONE, puller_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, puller, "Pulls one buffer", register_element, "1", "MIT/X11",
                  PACKAGE, PACKAGE)
