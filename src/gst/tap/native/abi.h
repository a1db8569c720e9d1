/* The parts of GLib and GStreamer that the tap uses, declared here so that it builds with a C compiler
 * alone. test/gst/abi.test.ts checks every layout and constant against the real headers. */
#ifndef VF_ABI_H
#define VF_ABI_H

#include <stddef.h>
#include <stdint.h>

typedef struct { void *opaque; } VfGMutex;
typedef struct { void *opaque[2]; } VfGCond;
typedef struct { void *opaque[4]; } VfGClosure;

typedef struct {
  size_t type;
  int refcount, lockstate;
  unsigned flags;
  void *opaque[5];
} VfGstMiniObject;

typedef struct {
  VfGstMiniObject mini_object;
  void *pool;
  uint64_t pts, dts, duration;
} VfGstBuffer;

typedef struct {
  VfGstMiniObject mini_object;
  unsigned type;
} VfGstEvent, VfGstQuery, VfGstMessage;

typedef struct {
  size_t api, type, size;
} VfGstMetaInfo;

typedef struct {
  unsigned flags;
  const VfGstMetaInfo *info;
} VfGstMeta;

typedef struct {
  void *memory;
  unsigned flags;
  uint8_t *data;
  size_t size;
  void *opaque[9];
} VfGstMapInfo;

typedef struct {
  unsigned type;
  unsigned long id;
  void *data;
} VfGstPadProbeInfo;

typedef struct VfGstPad VfGstPad;
typedef int (*VfPadFunction)(VfGstPad *pad, void *parent, void *data);

struct VfGstPad {
  void *before_direction[13];
  int direction;
  char before_chainfunc[212];
  VfPadFunction chainfunc;
  void *chain_closure[2];
  VfPadFunction chainlistfunc;
  void *chainlist_closure_and_getrange[5];
  VfPadFunction eventfunc;
  void *event_closure_and_offset[3];
  VfPadFunction queryfunc;
  void *before_eventfullfunc[8];
  VfPadFunction eventfullfunc;
};

enum {
  VF_GST_PAD_SRC = 1,
  VF_GST_MAP_READ = 1,
  VF_GST_FLOW_OK = 0,
  VF_GST_BUS_DROP = 0,
  VF_GST_PAD_PROBE_OK = 1,
  VF_GST_PAD_PROBE_TYPE_BUFFER = 1 << 4,
  VF_GST_PAD_PROBE_TYPE_BUFFER_LIST = 1 << 5,
  VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM = 1 << 6,
  VF_GST_PAD_PROBE_TYPE_EVENT_FLUSH = 1 << 8,
  VF_GST_PAD_PROBE_TYPE_PULL = 1 << 13,
  VF_GST_EVENT_CAPS = 50 << 8 | 14,
  VF_GST_EVENT_SEGMENT = 70 << 8 | 14,
  VF_GST_EVENT_QOS = 190 << 8 | 1,
  VF_GST_QUERY_LATENCY = 30 << 8 | 3,
  VF_GST_QUERY_ACCEPT_CAPS = 160 << 8 | 3,
  VF_GST_QUERY_CAPS = 170 << 8 | 3,
  VF_GST_MESSAGE_STREAM_COLLECTION = INT32_MIN + 4,
  VF_G_LOG_FLAG_FATAL = 1 << 1,
  VF_G_LOG_LEVEL_CRITICAL = 1 << 3,
  VF_G_LOG_LEVEL_WARNING = 1 << 4,
  VF_SIZEOF_GstSegment = 120,
};

/* The ABI test includes the real headers, which declare these with their own types. */
#ifndef VF_LAYOUTS_ONLY
void *g_malloc(size_t size);
void *g_malloc0(size_t size);
void *g_realloc(void *memory, size_t size);
void g_free(void *memory);
void g_mutex_lock(VfGMutex *mutex);
void g_mutex_unlock(VfGMutex *mutex);
void g_cond_wait(VfGCond *cond, VfGMutex *mutex);
int g_cond_wait_until(VfGCond *cond, VfGMutex *mutex, int64_t end_time);
void g_cond_broadcast(VfGCond *cond);
int64_t g_get_monotonic_time(void);
unsigned g_get_num_processors(void);
void *g_thread_self(void);
void *g_thread_pool_new(void (*run)(void *, void *), void *data, int max_threads, int exclusive, void *error);
int g_thread_pool_push(void *pool, void *data, void *error);
void *g_checksum_new(int type);
void g_checksum_update(void *checksum, const uint8_t *data, ptrdiff_t size);
void g_checksum_get_digest(void *checksum, uint8_t *digest, size_t *size);
void g_checksum_free(void *checksum);
void *g_log_set_default_handler(void (*handler)(const char *, int, const char *, void *), void *data);
void g_log_default_handler(const char *domain, int level, const char *message, void *data);
uint32_t g_quark_from_string(const char *name);
void *g_object_get_qdata(void *object, uint32_t quark);
void g_object_set_qdata_full(void *object, uint32_t quark, void *data, void (*destroy)(void *));
void *g_closure_new_simple(unsigned size, void *data);
void g_closure_set_marshal(void *closure, void (*marshal)(void *, void *, unsigned, const void *, void *, void *));
unsigned long g_signal_connect_closure(void *instance, const char *signal, void *closure, int after);

void *gst_object_ref_sink(void *object);
void gst_object_unref(void *object);
void gst_mini_object_unref(void *object);
int gst_pad_query_default(VfGstPad *pad, void *parent, VfGstQuery *query);
void gst_query_set_latency(VfGstQuery *query, int is_live, uint64_t least, uint64_t most);
VfGstPad *gst_pad_new(const char *name, int direction);
unsigned long gst_pad_add_probe(VfGstPad *pad, unsigned mask, int (*probe)(VfGstPad *, VfGstPadProbeInfo *, void *),
                                void *data, void (*destroy)(void *));
int gst_buffer_map(VfGstBuffer *buffer, VfGstMapInfo *info, unsigned flags);
void gst_buffer_unmap(VfGstBuffer *buffer, VfGstMapInfo *info);
VfGstMeta *gst_buffer_iterate_meta(VfGstBuffer *buffer, void **state);
unsigned gst_buffer_list_length(void *list);
VfGstBuffer *gst_buffer_list_get(void *list, unsigned index);
uint32_t gst_event_get_seqnum(VfGstEvent *event);
const void *gst_event_get_structure(VfGstEvent *event);
void gst_event_parse_caps(VfGstEvent *event, void **caps);
void gst_event_parse_segment(VfGstEvent *event, const void **segment);
void gst_query_parse_accept_caps(VfGstQuery *query, void **caps);
void gst_query_parse_accept_caps_result(VfGstQuery *query, int *accepted);
void gst_query_parse_caps(VfGstQuery *query, void **filter);
void gst_query_parse_caps_result(VfGstQuery *query, void **caps);
int gst_caps_is_empty(const void *caps);
char *gst_caps_to_string(const void *caps);
char *gst_structure_to_string(const void *structure);
void gst_bus_set_sync_handler(void *bus, int (*handler)(void *, VfGstMessage *, void *), void *data,
                              void (*destroy)(void *));
#endif

#endif
