/* Sees a pad's data at the same points as gst-validate, which decides what a log holds: on a source pad
 * from a probe, and on a sink pad as its chain or event function is entered. */
#include "pads.h"

#include <pthread.h>
#include <stdio.h>

#include "listeners.h"
#include "surroundings.h"

enum { LAYERS = 8, BUSY_BUFFER_COUNT = 1000 };

/* An element may replace a function of its pad, and may keep the one that it found there, to call it or to put it
 * back. So each of its functions gets a wrapper of its own, and only the one that the pad calls first records. */
typedef struct {
  _Atomic(VfPadFunction) originals[LAYERS];
  atomic_int outermost;
  atomic_int is_displaced; /* The first wrapper was thrown out, if only for the very function that it wrapped. */
} Wrapped;

/* Belongs to a pad, and is freed with it. */
typedef struct {
  VfListeners listeners;
  Wrapped chain, chain_list, event, query;
  atomic_int sees_buffers, sees_events;
  VfGstPad *pad;
  /* See `go_without_probes`. */
  _Atomic unsigned long buffer_probe, event_probe;
  unsigned pushed_count;
  atomic_int needs_probes;
  VfActivation activate_mode;
} Tap;

static uint32_t tap_quark;
static VfPadFunction default_chain_list;

static void mind_functions(Tap *tap, int is_buffer);

static Tap *tap_of(VfGstPad *pad) {
  return g_object_get_qdata(pad, tap_quark);
}

static int call_original(Wrapped *wrapped, int layer, VfGstPad *pad, void *parent, void *data) {
  return atomic_load(&wrapped->originals[layer])(pad, parent, data);
}

static int on_chain(int layer, VfGstPad *pad, void *parent, void *buffer) {
  Tap *tap = tap_of(pad);
  if (layer != atomic_load(&tap->chain.outermost)) return call_original(&tap->chain, layer, pad, parent, buffer);
  vf_see_buffer(&tap->listeners, buffer, atomic_load(&tap->chain.is_displaced) ? VF_BUFFER_REPLACED_CHAIN : 0);
  int flow = call_original(&tap->chain, layer, pad, parent, buffer);
  mind_functions(tap, 1);
  vf_see_chained(&tap->listeners, flow);
  return vf_see_flow(&tap->listeners, pad, flow);
}

static int on_chain_list(int layer, VfGstPad *pad, void *parent, void *list) {
  Tap *tap = tap_of(pad);
  if (layer != atomic_load(&tap->chain_list.outermost)) return call_original(&tap->chain_list, layer, pad, parent, list);
  vf_see_list(&tap->listeners, list);
  return vf_see_flow(&tap->listeners, pad, call_original(&tap->chain_list, layer, pad, parent, list));
}

static int on_event(int layer, VfGstPad *pad, void *parent, void *event) {
  Tap *tap = tap_of(pad);
  if (layer == atomic_load(&tap->event.outermost)) vf_see_event(&tap->listeners, event, pad->direction == VF_GST_PAD_SRC);
  int result = call_original(&tap->event, layer, pad, parent, event);
  mind_functions(tap, 0);
  return result;
}

static int on_query(int layer, VfGstPad *pad, void *parent, void *query) {
  Tap *tap = tap_of(pad);
  return vf_see_query(&tap->listeners, atomic_load(&tap->query.originals[layer]), pad, parent, query);
}

#define WRAPPER(function, layer) \
  static int function##_##layer(VfGstPad *pad, void *parent, void *data) { return function(layer, pad, parent, data); }
#define WRAPPERS(f)                                                                                              \
  WRAPPER(f, 0) WRAPPER(f, 1) WRAPPER(f, 2) WRAPPER(f, 3) WRAPPER(f, 4) WRAPPER(f, 5) WRAPPER(f, 6) WRAPPER(f, 7) \
  static const VfPadFunction f##_wrappers[LAYERS] = {f##_0, f##_1, f##_2, f##_3, f##_4, f##_5, f##_6, f##_7};

WRAPPERS(on_chain)
WRAPPERS(on_chain_list)
WRAPPERS(on_event)
WRAPPERS(on_query)

/* Only the function changes, so the data that the element gave with it stays in place. */
static void wrap(VfPadFunction *function, Wrapped *wrapped, const VfPadFunction *wrappers) {
  VfPadFunction found = __atomic_load_n(function, __ATOMIC_ACQUIRE);
  if (!found || found == wrappers[atomic_load(&wrapped->outermost)]) return;
  for (int layer = 0; layer < LAYERS; layer++) {
    VfPadFunction original = NULL;
    int is_free = found != wrappers[layer] && atomic_compare_exchange_strong(&wrapped->originals[layer], &original, found);
    if (!is_free && found != original && found != wrappers[layer]) continue;
    atomic_store(&wrapped->outermost, layer);
    atomic_store(&wrapped->is_displaced, layer > 0 || (!is_free && found != wrappers[0]));
    __atomic_compare_exchange_n(function, &found, wrappers[layer], 0, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
    return;
  }
  fprintf(stderr, "A pad has had more than %d functions for one purpose, so the tap would miss its data.\n", LAYERS);
  abort();
}

static void wrap_chain(VfGstPad *pad, Tap *tap) {
  wrap(&pad->chainfunc, &tap->chain, on_chain_wrappers);
  /* The default passes each buffer of a list to the chain function, which sees it there. */
  if (pad->chainlistfunc != default_chain_list) wrap(&pad->chainlistfunc, &tap->chain_list, on_chain_list_wrappers);
}

static void wrap_event(VfGstPad *pad, Tap *tap) {
  wrap(pad->eventfullfunc ? &pad->eventfullfunc : &pad->eventfunc, &tap->event, on_event_wrappers);
}

static uint32_t pull_conditions(VfGstPad *pad) {
  int is_stranger = pad->direction == VF_GST_PAD_SRC && vf_is_pulled_by_stranger(pad);
  return VF_BUFFER_PULLED | (is_stranger ? VF_BUFFER_PULLED_BY_STRANGER : 0);
}

/* Probes run just before the pad looks up its function. So where the tap waits in that function, a probe makes sure
 * that it is still there. */
static int on_buffer_probe(VfGstPad *pad, VfGstPadProbeInfo *info, void *data) {
  Tap *tap = data;
  int is_pulled = (info->type & VF_GST_PAD_PROBE_TYPE_PULL) != 0;
  if (pad->direction != VF_GST_PAD_SRC && !is_pulled) wrap_chain(pad, tap);
  else if (!info->data) return VF_GST_PAD_PROBE_OK;
  else if (info->type & VF_GST_PAD_PROBE_TYPE_BUFFER)
    vf_see_buffer(&tap->listeners, info->data, is_pulled ? pull_conditions(pad) : 0);
  else vf_see_list(&tap->listeners, info->data);
  return VF_GST_PAD_PROBE_OK;
}

static int on_event_probe(VfGstPad *pad, VfGstPadProbeInfo *info, void *data) {
  Tap *tap = data;
  int is_leaving = pad->direction == VF_GST_PAD_SRC && (info->type & VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM);
  if (!is_leaving) wrap_event(pad, tap);
  else if (info->data) vf_see_event(&tap->listeners, info->data, 0);
  return VF_GST_PAD_PROBE_OK;
}

static void add_probe(Tap *tap, _Atomic unsigned long *id, unsigned mask, int (*probe)(VfGstPad *, VfGstPadProbeInfo *, void *)) {
  unsigned long earlier = atomic_exchange(id, gst_pad_add_probe(tap->pad, mask, probe, tap, NULL));
  if (earlier) gst_pad_remove_probe(tap->pad, earlier);
}

static void see_buffers(Tap *tap) {
  atomic_store(&tap->sees_buffers, 1);
  if (tap->pad->direction != VF_GST_PAD_SRC) wrap_chain(tap->pad, tap);
  add_probe(tap, &tap->buffer_probe, VF_GST_PAD_PROBE_TYPE_BUFFER | VF_GST_PAD_PROBE_TYPE_BUFFER_LIST, on_buffer_probe);
}

static void see_events(Tap *tap) {
  unsigned both_ways = VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | VF_GST_PAD_PROBE_TYPE_EVENT_UPSTREAM;
  atomic_store(&tap->sees_events, 1);
  wrap_event(tap->pad, tap);
  add_probe(tap, &tap->event_probe, both_ways | VF_GST_PAD_PROBE_TYPE_EVENT_FLUSH, on_event_probe);
}

static void bring_probes_back(void *data) {
  Tap *tap = data;
  int is_finalizing = __atomic_load_n(&((VfGObject *)tap->pad)->ref_count, __ATOMIC_RELAXED) == 0;
  if (is_finalizing || atomic_exchange(&tap->needs_probes, 1)) return;
  see_buffers(tap);
  if (atomic_load(&tap->sees_events)) see_events(tap);
}

static int on_activation(VfGstPad *pad, void *parent, int mode, int is_active) {
  Tap *tap = tap_of(pad);
  if (is_active) bring_probes_back(tap);
  return tap->activate_mode ? tap->activate_mode(pad, parent, mode, is_active) : 1;
}

/* With small buffers, any probe makes a pad a tenth slower. A busy sink pad can do without: setting one of its functions
 * frees the data of the old one, and a pad can only start to pull by being activated. Either brings the probes back.
 * A pad whose functions have data of their own, as in Rust, keeps them. */
static void go_without_probes(Tap *tap) {
  VfGstPad *pad = tap->pad;
  if (pad->chaindata || pad->chainlistdata || pad->eventdata || atomic_load(&tap->chain.is_displaced)) return;
  if (pad->chainnotify || pad->chainlistnotify || pad->eventnotify) return;
  unsigned long probes[] = {atomic_exchange(&tap->buffer_probe, 0), atomic_exchange(&tap->event_probe, 0)};
  pad->chaindata = pad->chainlistdata = pad->eventdata = tap;
  pad->chainnotify = pad->chainlistnotify = pad->eventnotify = bring_probes_back;
  tap->activate_mode = pad->activatemodefunc;
  __atomic_store_n(&pad->activatemodefunc, on_activation, __ATOMIC_RELEASE);
  for (int index = 0; index < 2; index++)
    if (probes[index]) gst_pad_remove_probe(pad, probes[index]);
}

/* After a call into the element, which may also have assigned a function without the setter. */
static void mind_functions(Tap *tap, int is_buffer) {
  if (tap->pad->direction == VF_GST_PAD_SRC) return;
  if (is_buffer && tap->pushed_count <= BUSY_BUFFER_COUNT && tap->pushed_count++ == BUSY_BUFFER_COUNT) go_without_probes(tap);
  if (atomic_load(&tap->sees_buffers)) wrap_chain(tap->pad, tap);
  if (atomic_load(&tap->sees_events)) wrap_event(tap->pad, tap);
}

static void free_tap(void *tap) {
  vf_listeners_free(&((Tap *)tap)->listeners);
  g_free(tap);
}

static void initialize(void) {
  VfGstPad *plain_pad = g_object_ref_sink(gst_pad_new("plain", VF_GST_PAD_SRC));
  default_chain_list = plain_pad->chainlistfunc;
  g_object_unref(plain_pad);
  tap_quark = g_quark_from_string("validateflow-tap");
}

static Tap *listen_to(VfGstPad *pad, uint32_t receiver, unsigned watch, int hash_type, const VfFrameLayout *layout) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock);
  if (!tap_quark) initialize();
  Tap *tap = tap_of(pad);
  if (!tap) {
    tap = g_malloc0(sizeof *tap);
    tap->pad = pad;
    g_object_set_qdata_full(pad, tap_quark, tap, free_tap);
  }
  vf_listeners_add(&tap->listeners, receiver, watch, hash_type, layout);
  if (watch & (VF_WATCH_REFUSALS | VF_WATCH_CAPS_ANSWERS)) wrap(&pad->queryfunc, &tap->query, on_query_wrappers);
  pthread_mutex_unlock(&lock);
  return tap;
}

void vf_watch_refusals(uint32_t receiver, VfGstPad *pad) {
  listen_to(pad, receiver, VF_WATCH_REFUSALS, -1, NULL);
}

/* Only from the thread that reads commands. */
VF_EXPORT void vf_watch_pad(uint32_t receiver, VfGstPad *pad, unsigned watch, int hash_type, const VfFrameLayout *layout) {
  Tap *tap = listen_to(pad, receiver, watch, hash_type, layout);
  unsigned of_buffers = VF_WATCH_BUFFERS | VF_WATCH_CHAINED | VF_WATCH_FAILURES | VF_WATCH_FLOWS;
  if ((watch & of_buffers) && !atomic_load(&tap->sees_buffers)) see_buffers(tap);
  if ((watch & (VF_WATCH_EVENTS | VF_WATCH_QOS | VF_WATCH_HELD_CAPS)) && !atomic_load(&tap->sees_events)) see_events(tap);
}

/* For the frames after the caps that are being held. NULL makes whole buffers count. */
VF_EXPORT void vf_set_frame_layout(uint32_t receiver, VfGstPad *pad, const VfFrameLayout *layout) {
  vf_listeners_set_layout(&tap_of(pad)->listeners, receiver, layout);
}

VF_EXPORT void vf_unwatch_pad(uint32_t receiver, VfGstPad *pad) {
  vf_listeners_mute(&tap_of(pad)->listeners, receiver);
}
