/* Bus messages, signals and GLib's log, in the same order as the data. */
#include "guest.h"

static void add_structure(VfBytes *json, const char *form, const void *structure) {
  char *text = structure ? gst_structure_to_string(structure) : NULL;
  vf_json(json, form, text);
  g_free(text);
}

static void add_problem(VfBytes *json, VfGstMessage *message, int is_error) {
  VfGError *error;
  char *debug;
  const void *details = NULL;
  (is_error ? gst_message_parse_error : gst_message_parse_warning)(message, &error, &debug);
  if (is_error) gst_message_parse_error_details(message, &details);
  vf_json(json, ",'problem':{'domain':%s,'code':%d,'message':%s,'debug':%s", g_quark_to_string(error->domain), error->code,
          error->message, debug);
  add_structure(json, ",'details':%s}", details);
  g_error_free(error);
  g_free(debug);
}

static void add_stream(VfBytes *json, unsigned index, void *stream) {
  vf_json(json, index ? ",[%s,%s]" : "[%s,%s]", gst_stream_get_stream_id(stream),
          gst_stream_type_get_name(gst_stream_get_stream_type(stream)));
}

static void add_streams(VfBytes *json, VfGstMessage *message, int is_offer) {
  void *collection = NULL;
  if (is_offer) gst_message_parse_stream_collection(message, &collection);
  unsigned count = is_offer ? gst_stream_collection_get_size(collection) : gst_message_streams_selected_get_size(message);
  vf_json(json, ",'streams':[");
  for (unsigned index = 0; index < count; index++) {
    void *stream = is_offer ? g_object_ref(gst_stream_collection_get_stream(collection, index))
                            : gst_message_streams_selected_get_stream(message, index);
    add_stream(json, index, stream);
    g_object_unref(stream);
  }
  vf_json(json, "]");
  if (collection) g_object_unref(collection);
}

static atomic_int skips_routine;

VF_EXPORT void vf_skip_routine_messages(void) {
  atomic_store(&skips_routine, 1);
}

/* Each element inside a pipeline posts several of these. Waking Node for every one would cost more than all else. */
static int is_routine(VfGstMessage *message) {
  int type = (int)message->type;
  if (type != VF_GST_MESSAGE_STATE_CHANGED && type != VF_GST_MESSAGE_STREAM_STATUS) return 0;
  return message->src && ((VfGstObject *)message->src)->parent;
}

void vf_record_message(uint32_t receiver, VfGstMessage *message, VfDelivery delivery) {
  if (is_routine(message) && atomic_load(&skips_routine)) return;
  VfBytes json = {0};
  int type = (int)message->type, offers_streams = type == VF_GST_MESSAGE_STREAM_COLLECTION;
  vf_json(&json, "{'type':%s,'source':%o", gst_message_type_get_name(message->type), message->src);
  add_structure(&json, ",'structure':%s", gst_message_get_structure(message));
  if (type == VF_GST_MESSAGE_ERROR || type == VF_GST_MESSAGE_WARNING) add_problem(&json, message, type == VF_GST_MESSAGE_ERROR);
  if (offers_streams || type == VF_GST_MESSAGE_STREAMS_SELECTED) add_streams(&json, message, offers_streams);
  vf_json(&json, "}");
  /* Streams can only be selected before the element that offers them goes on to choose for itself. */
  vf_record_json(receiver, VF_RECORD_MESSAGE, &json, offers_streams ? VF_HELD : delivery);
}

static int on_message(void *bus, VfGstMessage *message, void *receiver) {
  (void)bus;
  vf_record_message(VF_AS_RECEIVER(receiver), message, is_routine(message) ? VF_BATCHED : VF_PROMPT);
  gst_mini_object_unref(message);
  return VF_GST_BUS_DROP;
}

VF_EXPORT void vf_watch_bus(uint32_t receiver, void *pipeline) {
  if (vf_is_guest) return vf_overhear_bus(receiver, pipeline);
  void *bus = gst_element_get_bus(pipeline);
  gst_bus_set_sync_handler(bus, on_message, VF_AS_POINTER(receiver), NULL);
  g_object_unref(bus);
}

/* Each parameter is its GValue's address, which is valid while the thread is held, and the object in it. */
static void record_signal(uint32_t receiver, unsigned count, const VfGValue *parameters) {
  if (vf_is_guest && vf_is_stopped(g_value_get_object(parameters))) return;
  VfBytes json = {0};
  for (const VfGValue *value = parameters; value < parameters + count; value++) {
    void *object = g_type_is_a(value->g_type, VF_G_TYPE_OBJECT) ? g_value_get_object(value) : NULL;
    vf_json(&json, value == parameters ? "[[%p,%o]" : ",[%p,%o]", value, object);
  }
  vf_json(&json, "]");
  vf_record_json(receiver, VF_RECORD_SIGNAL, &json, VF_HELD);
}

static void on_signal(VfGClosure *closure, void *result, unsigned count, const VfGValue *parameters, void *hint, void *data) {
  (void)result, (void)hint, (void)data;
  record_signal(VF_AS_RECEIVER(closure->data), count, parameters);
}

/* Only for a signal without a result, since a handler takes part in making that. */
VF_EXPORT unsigned long vf_watch_signal(uint32_t receiver, void *instance, const char *signal) {
  VfGClosure *closure = g_closure_new_simple(sizeof *closure, VF_AS_POINTER(receiver));
  g_closure_set_marshal(closure, on_signal);
  return g_signal_connect_closure(instance, signal, closure, 0);
}

typedef struct {
  uint32_t receiver;
  void *instance;
} Onlooker;

static int on_emission(void *hint, unsigned count, const VfGValue *parameters, void *data) {
  Onlooker *onlooker = data;
  (void)hint;
  if (g_value_get_object(parameters) == onlooker->instance) record_signal(onlooker->receiver, count, parameters);
  return 1;
}

/* An emission hook only looks on, and so leaves a result as it is. */
VF_EXPORT unsigned long vf_watch_emission(uint32_t receiver, void *instance, unsigned signal, uint32_t detail) {
  Onlooker *onlooker = g_malloc(sizeof *onlooker);
  *onlooker = (Onlooker){receiver, instance};
  return g_signal_add_emission_hook(signal, detail, on_emission, onlooker, g_free);
}

static void on_log(const char *domain, int level, const char *message, void *receiver) {
  /* A fatal message belongs to the output, beside the abort that follows it. */
  if ((level & VF_G_LOG_FLAG_FATAL) || !(level & (VF_G_LOG_LEVEL_CRITICAL | VF_G_LOG_LEVEL_WARNING)))
    g_log_default_handler(domain, level, message, NULL);
  else
    vf_record_value(VF_AS_RECEIVER(receiver), VF_RECORD_LOG, (uint64_t)level, message, VF_PROMPT);
}

VF_EXPORT void vf_watch_log(uint32_t receiver) {
  g_log_set_default_handler(on_log, VF_AS_POINTER(receiver));
}
