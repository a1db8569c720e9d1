/* Stands where FFmpeg's plugin does, but starts a thread as it is loaded. Its element needs that thread. */
#include <gst/gst.h>
#include <pthread.h>
#include <unistd.h>

static pid_t loaded_in;

static void *rest(void *data) {
  for (;;) pause();
  return data;
}

__attribute__((constructor)) static void start_thread(void) {
  pthread_t thread;
  loaded_in = getpid();
  pthread_create(&thread, NULL, rest, NULL);
}

static gboolean register_element(GstPlugin *plugin) {
  return loaded_in == getpid() && gst_element_register(plugin, "threaded", GST_RANK_NONE, gst_bin_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, libav, "Starts a thread", register_element, "1", "MIT/X11", PACKAGE,
                  PACKAGE)
