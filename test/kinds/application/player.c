/* An application that knows nothing of validateflow: player FILE VOLUME. Its sink comes when decodebin has a pad. */
#include <gst/gst.h>

static GstElement *pipeline;

static void on_pad(GstElement *decoder, GstPad *pad, gpointer volume) {
  gchar *description = g_strdup_printf("volume name=gain volume=%s ! fakesink name=sink", (char *)volume);
  GstElement *output = gst_parse_bin_from_description(description, TRUE, NULL);
  GstPad *input = gst_element_get_static_pad(output, "sink");
  gst_bin_add(GST_BIN(pipeline), output);
  gst_element_sync_state_with_parent(output);
  gst_pad_link(pad, input);
  gst_object_unref(input);
  g_free(description);
}

int main(int count, char **arguments) {
  gst_init(&count, &arguments);
  pipeline = gst_parse_launch("filesrc name=file ! decodebin name=decoder", NULL);
  g_object_add_weak_pointer(G_OBJECT(pipeline), (gpointer *)&pipeline);
  gst_child_proxy_set(GST_CHILD_PROXY(pipeline), "file::location", arguments[1], NULL);
  GstElement *decoder = gst_bin_get_by_name(GST_BIN(pipeline), "decoder");
  g_signal_connect(decoder, "pad-added", G_CALLBACK(on_pad), arguments[2]);
  gst_object_unref(decoder);

  GstBus *bus = gst_element_get_bus(pipeline);
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  gst_message_unref(gst_bus_timed_pop_filtered(bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR));
  GstStructure *moment = gst_structure_new("validateflow-checkpoint", "text", G_TYPE_STRING, "played, \"all\"", NULL);
  gst_element_post_message(pipeline, gst_message_new_application(NULL, moment));
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(bus);
  gst_object_unref(pipeline);
  /* Fails if something has kept the pipeline alive. */
  return pipeline != NULL;
}
