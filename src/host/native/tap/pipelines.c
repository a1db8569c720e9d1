/* Follows the pipelines of a program, by wrapping three methods of GstPipeline, which its subclasses inherit. */
#include <unistd.h>

#include "guest.h"
#include "threads.h"

/* Belongs to a pipeline, and is freed with it. */
typedef struct {
  atomic_uint receiver; /* Of its messages. */
  atomic_int watcher;   /* The process in which Node watches it, until it is stopped. */
  atomic_int is_stopped, has_run;
} Followed;

static VfGstElementClass original;
static VfConstructed original_constructed;
static uint32_t followed_quark;

/* The message that this thread is posting, and whether Node has taken it. */
typedef struct {
  VfGstMessage *message;
  int is_withheld;
} Posting;
static _Thread_local Posting posting;

/* NULL for anything but a pipeline that lies in no other. */
static Followed *followed_of(void *object) {
  return ((VfGstObject *)object)->parent ? NULL : g_object_get_qdata(object, followed_quark);
}

static void announce(const char *event, void *pipeline) {
  VfBytes json = {0};
  vf_join();
  vf_json(&json, "{'event':%s,'pipeline':%o,'isByTest':%b}", event, pipeline, vf_is_own_thread());
  vf_record_json(VF_GUEST_RECEIVER, VF_RECORD_MESSAGE, &json, VF_HELD);
}

/* The thread waits here with no lock taken, so Node may do anything to the pipeline meanwhile. */
static int on_set_state(void *pipeline, int state) {
  Followed *followed = followed_of(pipeline);
  if (!followed) return original.set_state(pipeline, state);
  if (state > VF_GST_STATE_NULL && atomic_load(&followed->watcher) != getpid()) {
    atomic_store(&followed->is_stopped, 0);
    announce("starting", pipeline);
    atomic_store(&followed->watcher, getpid());
  }
  if (atomic_load(&followed->watcher) != getpid()) return original.set_state(pipeline, state);
  int runs = state > VF_GST_STATE_READY;
  if (atomic_exchange(&followed->has_run, runs) && !runs) announce("stopping", pipeline);
  int result = original.set_state(pipeline, state), reached = 0;
  if (state == VF_GST_STATE_NULL || result == VF_GST_STATE_CHANGE_FAILURE) gst_element_get_state(pipeline, &reached, NULL, 0);
  if (reached == VF_GST_STATE_NULL && atomic_exchange(&followed->watcher, 0)) {
    atomic_store(&followed->is_stopped, 1);
    announce("stopped", pipeline);
  }
  return result;
}

static void see_checkpoint(VfGstMessage *message) {
  const void *structure = message->type == VF_GST_MESSAGE_APPLICATION ? gst_message_get_structure(message) : NULL;
  if (!structure || !gst_structure_has_name(structure, "validateflow-checkpoint")) return;
  VfBytes json = {0};
  char *whole = gst_structure_to_string(structure);
  vf_join();
  vf_json(&json, "{'event':'checkpoint','text':%s,'structure':%s}", gst_structure_get_string(structure, "text"), whole);
  vf_record_json(VF_GUEST_RECEIVER, VF_RECORD_MESSAGE, &json, VF_PROMPT);
  g_free(whole);
}

static void see_message(void *pipeline, VfGstMessage *message) {
  Followed *followed = followed_of(pipeline);
  if (!followed) return;
  see_checkpoint(message);
  uint32_t receiver = atomic_load(&followed->is_stopped) ? 0 : atomic_load(&followed->receiver);
  /* A program may end as soon as it hears of these, and Node has questions for the pipeline first. */
  unsigned type = message->type;
  int may_be_last = type == VF_GST_MESSAGE_EOS || type == VF_GST_MESSAGE_ERROR || type == VF_GST_MESSAGE_WARNING;
  if (receiver) vf_record_message(receiver, message, may_be_last ? VF_HELD : VF_PROMPT);
}

static int post(void *pipeline, VfGstMessage *message, int is_new) {
  Posting outer = posting;
  posting = (Posting){message, 0};
  if (is_new) see_message(pipeline, message);
  int is_posted = posting.is_withheld || original.post_message(pipeline, message);
  posting = outer;
  return is_posted;
}

static int on_post_message(void *pipeline, VfGstMessage *message) {
  return post(pipeline, message, 1);
}

/* For what is posted straight on the bus. */
static void on_sync_message(void *bus, VfGstMessage *message, void *pipeline) {
  (void)bus;
  Posting outer = posting;
  posting.message = NULL;
  if (message != outer.message) see_message(pipeline, message);
  posting = outer;
}

static void on_constructed(void *pipeline) {
  original_constructed(pipeline);
  g_object_set_qdata_full(pipeline, followed_quark, g_malloc0(sizeof(Followed)), g_free);
  void *bus = gst_element_get_bus(pipeline);
  if (!bus) return;
  gst_bus_enable_sync_message_emission(bus);
  g_signal_connect_object(bus, "sync-message", (void (*)(void))on_sync_message, pipeline, 0);
  g_object_unref(bus);
}

void vf_follow_pipelines(void) {
  VfGstElementClass *class = g_type_class_ref(gst_pipeline_get_type());
  followed_quark = g_quark_from_string("validateflow-followed");
  original = *class;
  original_constructed = ((VfGObjectClass *)class)->constructed;
  ((VfGObjectClass *)class)->constructed = on_constructed;
  class->set_state = on_set_state;
  class->post_message = on_post_message;
}

void vf_overhear_bus(uint32_t receiver, void *pipeline) {
  Followed *followed = followed_of(pipeline);
  if (followed) atomic_store(&followed->receiver, receiver);
}

/* Without the objects' locks, which the thread that emits a signal may own. */
int vf_is_stopped(VfGObject *object) {
  if (!g_type_is_a(object->g_type_instance.g_class->g_type, gst_object_get_type())) return 0;
  VfGstObject *top = (VfGstObject *)object;
  for (VfGstObject *parent; (parent = top->parent);) top = parent;
  Followed *followed = followed_of(top);
  return followed && atomic_load(&followed->is_stopped);
}

/* On a thread that is held for a message: keeps that from the program, and gives it to the caller. NULL if it cannot. */
VF_EXPORT void *vf_withhold_message(void) {
  posting.is_withheld = posting.message != NULL;
  return posting.message;
}

VF_EXPORT void vf_pass_message(void *pipeline, void *message) {
  post(pipeline, message, 0);
}

static int on_idle(void *receiver) {
  vf_record_value(VF_AS_RECEIVER(receiver), VF_RECORD_SIGNAL, 0, NULL, VF_HELD);
  return 0;
}

/* Holds the thread of the program's main loop, once that has nothing more urgent to do. */
VF_EXPORT void vf_hold_main_loop(uint32_t receiver, int priority) {
  g_idle_add_full(priority, on_idle, VF_AS_POINTER(receiver), NULL);
}
