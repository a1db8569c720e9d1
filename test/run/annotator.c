/* Adds a region of interest and three SEI metas to each buffer. */
#include <gst/base/gstbasetransform.h>
#include <gst/video/video.h>
#include <string.h>

typedef GstBaseTransform Annotator;
typedef GstBaseTransformClass AnnotatorClass;
G_DEFINE_TYPE(Annotator, annotator, GST_TYPE_BASE_TRANSFORM)

static void add_sei(GstBuffer *buffer, guint8 uuid_byte, const char *data) {
  guint8 uuid[16];
  memset(uuid, uuid_byte, sizeof uuid);
  gst_buffer_add_video_sei_user_data_unregistered_meta(buffer, uuid, (guint8 *)data, strlen(data));
}

static GstFlowReturn transform(GstBaseTransform *base, GstBuffer *buffer) {
  gst_buffer_add_video_region_of_interest_meta(buffer, "face", 1, 2, 3, 4);
  add_sei(buffer, 0xaa, "hello");
  add_sei(buffer, 0xbb, "\x01\x02");
  add_sei(buffer, 0xcc, "unwanted");
  return GST_FLOW_OK;
}

static void annotator_class_init(AnnotatorClass *class) {
  GstElementClass *element = GST_ELEMENT_CLASS(class);
  gst_element_class_add_pad_template(element, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_add_pad_template(element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_set_static_metadata(element, "Annotator", "Generic", "Adds metas", "validateflow");
  class->transform_ip = transform;
}

static void annotator_init(Annotator *self) {}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "annotator", GST_RANK_NONE, annotator_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, annotator, "Adds metas", register_element, "1", "MIT/X11",
                  PACKAGE, PACKAGE)
