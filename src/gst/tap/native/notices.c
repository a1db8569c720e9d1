/* Bus messages, signals and GLib's log, in the same order as the data. */
#include "queue.h"

static VfReceiver *new_receiver(VfQueue *queue, uint32_t id) {
  VfReceiver *receiver = g_malloc(sizeof *receiver);
  *receiver = (VfReceiver){queue, id};
  return receiver;
}

/* JavaScript takes over the reference to the message. */
static int on_message(void *bus, VfGstMessage *message, void *receiver) {
  (void)bus;
  /* Streams can only be selected before the element that offers them goes on to choose for itself. */
  int offers_streams = (int)message->type == VF_GST_MESSAGE_STREAM_COLLECTION;
  VfDelivery delivery = offers_streams ? VF_HELD : VF_PROMPT;
  vf_record_value(*(VfReceiver *)receiver, VF_RECORD_VALUE, (uintptr_t)message, NULL, delivery);
  return VF_GST_BUS_DROP;
}

VF_EXPORT void vf_watch_bus(VfQueue *queue, uint32_t receiver, void *bus) {
  gst_bus_set_sync_handler(bus, on_message, new_receiver(queue, receiver), g_free);
}

typedef struct {
  VfGClosure closure;
  VfReceiver receiver;
} SignalClosure;

static void on_signal(void *closure, void *result, unsigned count, const void *parameters, void *hint, void *data) {
  (void)count, (void)hint, (void)data;
  VfReceiver receiver = ((SignalClosure *)closure)->receiver;
  VfSignalRecord *record = vf_record_begin(receiver, VF_RECORD_SIGNAL, sizeof *record);
  record->result = (uintptr_t)result;
  record->parameters = (uintptr_t)parameters;
  vf_record_end(receiver.queue, record, VF_HELD);
}

VF_EXPORT unsigned long vf_watch_signal(VfQueue *queue, uint32_t receiver, void *instance, const char *signal) {
  SignalClosure *closure = g_closure_new_simple(sizeof *closure, NULL);
  closure->receiver = (VfReceiver){queue, receiver};
  g_closure_set_marshal(closure, on_signal);
  return g_signal_connect_closure(instance, signal, closure, 0);
}

static void on_log(const char *domain, int level, const char *message, void *receiver) {
  /* After a fatal message the process aborts, before JavaScript could show it. */
  if ((level & VF_G_LOG_FLAG_FATAL) || !(level & (VF_G_LOG_LEVEL_CRITICAL | VF_G_LOG_LEVEL_WARNING)))
    g_log_default_handler(domain, level, message, NULL);
  else
    vf_record_value(*(VfReceiver *)receiver, VF_RECORD_LOG, (uint64_t)level, message ? message : "", VF_PROMPT);
}

VF_EXPORT void vf_watch_log(VfQueue *queue, uint32_t receiver) {
  g_log_set_default_handler(on_log, new_receiver(queue, receiver));
}
