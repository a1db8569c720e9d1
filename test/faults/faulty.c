/* An element that passes two buffers and then misbehaves: `faulty fault=segfault`.
 * With `announce=FIFO` it first writes its process id there, so that a test can wait for that moment. */
#include <gst/base/gstbasetransform.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
  GstBaseTransform parent;
  char *fault, *announce;
  int buffer_count;
} Faulty;
typedef GstBaseTransformClass FaultyClass;
G_DEFINE_TYPE(Faulty, faulty, GST_TYPE_BASE_TRANSFORM)

enum { PROPERTY_FAULT = 1, PROPERTY_ANNOUNCE };

static gboolean is_fault(Faulty *self, const char *fault) {
  return g_strcmp0(self->fault, fault) == 0;
}

static void announce(Faulty *self) {
  if (!self->announce) return;
  FILE *fifo = fopen(self->announce, "w");
  fprintf(fifo, "%d", getpid());
  fclose(fifo);
}

static void deadlock(Faulty *self) {
  announce(self);
  for (;;) pause();
}

/* It stays inside the allocator's padding, so only a memory checker notices. */
static void overrun(void) {
  volatile char *bytes = malloc(10);
  bytes[10] = 1;
  free((char *)bytes);
}

static GstFlowReturn transform(GstBaseTransform *base, GstBuffer *buffer) {
  Faulty *self = (Faulty *)base;
  if (++self->buffer_count != 3) return GST_FLOW_OK;
  if (is_fault(self, "segfault")) *(volatile int *)NULL = 0;
  if (is_fault(self, "abort")) abort();
  if (is_fault(self, "abort-at-exit")) atexit(abort);
  if (is_fault(self, "exit")) _exit(0);
  if (is_fault(self, "critical")) g_critical("the faulty element complains");
  if (is_fault(self, "deadlock")) deadlock(self);
  if (is_fault(self, "leak")) gst_buffer_new(), gst_buffer_new(), gst_pad_new("lost", GST_PAD_SRC);
  if (is_fault(self, "overrun")) overrun();
  if (is_fault(self, "print")) printf("an element prints\n");
  if (is_fault(self, "error")) return GST_FLOW_ERROR;
  return GST_FLOW_OK;
}

static gboolean stop(GstBaseTransform *base) {
  Faulty *self = (Faulty *)base;
  if (is_fault(self, "segfault-on-stop")) *(volatile int *)NULL = 0;
  if (is_fault(self, "critical-on-stop")) g_critical("the faulty element complains");
  if (is_fault(self, "deadlock-on-stop")) deadlock(self);
  return TRUE;
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  Faulty *self = (Faulty *)object;
  *(id == PROPERTY_FAULT ? &self->fault : &self->announce) = g_value_dup_string(value);
  if (is_fault(self, "critical-on-creation")) g_critical("the faulty element complains");
  /* This one holds the thread that builds the pipeline, not a streaming thread. */
  if (is_fault(self, "deadlock-on-creation")) deadlock(self);
}

static void faulty_class_init(FaultyClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  GstElementClass *element = GST_ELEMENT_CLASS(class);
  object->set_property = set_property;
  g_object_class_install_property(object, PROPERTY_FAULT, g_param_spec_string("fault", "", "", NULL, G_PARAM_WRITABLE));
  g_object_class_install_property(object, PROPERTY_ANNOUNCE,
                                  g_param_spec_string("announce", "", "", NULL, G_PARAM_WRITABLE));
  gst_element_class_add_pad_template(element, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_add_pad_template(element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_CAPS_ANY));
  gst_element_class_set_static_metadata(element, "Faulty", "Generic", "Misbehaves on request", "validateflow");
  class->transform_ip = transform;
  class->stop = stop;
}

static void faulty_init(Faulty *self) {
  gst_base_transform_set_passthrough(&self->parent, TRUE);
}

static gboolean register_element(GstPlugin *plugin) {
  return gst_element_register(plugin, "faulty", GST_RANK_NONE, faulty_get_type());
}

#define PACKAGE "validateflow"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, faulty, "Misbehaves on request", register_element, "1",
                  "MIT/X11", PACKAGE, PACKAGE)
