/* The parts of GLib and GStreamer that the tap uses, declared here so that it builds with a C compiler
 * alone. test/gst/abi.test.ts checks every layout and constant against the real headers. */
#ifndef VF_ABI_H
#define VF_ABI_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  size_t g_type;
} VfGTypeClass;

typedef struct {
  VfGTypeClass *g_class;
} VfGTypeInstance;

typedef struct {
  VfGTypeInstance g_type_instance;
  unsigned ref_count;
  void *opaque[1];
} VfGObject;

typedef struct {
  size_t g_type;
  uint64_t opaque[2];
} VfGValue;

typedef struct {
  void *before_data[2];
  void *data;
  void *opaque[1];
} VfGClosure;

typedef struct {
  uint32_t domain;
  int code;
  char *message;
} VfGError;

typedef struct {
  uint8_t *data;
  unsigned len;
} VfGByteArray;

typedef struct {
  void *opaque[1];
} VfGMutex;

typedef struct {
  void *before_lock[3];
  VfGMutex lock;
  char *name;
  void *parent;
  uint32_t flags;
} VfGstObject;

typedef struct {
  uint64_t before_format[3];
  int format;
  uint64_t opaque[11];
} VfGstSegment;

typedef struct {
  size_t type;
  int refcount, lockstate;
  unsigned flags;
  void *opaque[5];
} VfGstMiniObject;

typedef struct {
  VfGstMiniObject mini_object;
  void *pool;
  uint64_t pts, dts, duration, offset, offset_end;
} VfGstBuffer;

typedef struct {
  VfGstMiniObject mini_object;
  unsigned type;
} VfGstEvent, VfGstQuery;

typedef struct {
  VfGstMiniObject mini_object;
  unsigned type;
  uint64_t timestamp;
  VfGObject *src;
} VfGstMessage;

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
  const void *finfo;
  char before_width[8];
  int width, height;
  size_t size;
  char before_offset[40];
  size_t offset[4];
  int stride[4];
  void *opaque[4];
} VfGstVideoInfo;

typedef struct {
  VfGstVideoInfo info;
  unsigned flags;
  void *before_data[3];
  void *data[4];
  void *opaque[56];
} VfGstVideoFrame;

typedef struct {
  VfGstMeta meta;
  unsigned x, y;
} VfGstVideoCropMeta;

typedef struct {
  unsigned type;
  unsigned long id;
  void *data;
} VfGstPadProbeInfo;

typedef struct {
  void *before_state[11];
  int state;
  void *before_thread[7];
  void *thread;
} VfGstTask;

typedef struct {
  size_t type;
  const char *type_name;
  unsigned class_size, instance_size;
} VfGTypeQuery;

typedef void (*VfConstructed)(void *object);
typedef int (*VfSetState)(void *element, int state);
typedef int (*VfPostMessage)(void *element, VfGstMessage *message);

typedef struct {
  void *before_constructed[9];
  VfConstructed constructed;
} VfGObjectClass;

typedef struct {
  void *before_set_state[33];
  VfSetState set_state;
  void *before_post_message[7];
  VfPostMessage post_message;
} VfGstElementClass;

typedef struct VfGstPad VfGstPad;
typedef int (*VfPadFunction)(VfGstPad *pad, void *parent, void *data);
typedef int (*VfActivation)(VfGstPad *pad, void *parent, int mode, int is_active);
typedef void (*VfNotify)(void *data);

struct VfGstPad {
  void *before_direction[13];
  int direction;
  void *before_task[2];
  VfGstTask *task;
  void *before_activatemodefunc[13];
  VfActivation activatemodefunc;
  void *before_chainfunc[9];
  VfPadFunction chainfunc;
  void *chaindata;
  VfNotify chainnotify;
  VfPadFunction chainlistfunc;
  void *chainlistdata;
  VfNotify chainlistnotify;
  void *getrange[3];
  VfPadFunction eventfunc;
  void *eventdata;
  VfNotify eventnotify;
  void *before_queryfunc[1];
  VfPadFunction queryfunc;
  void *before_eventfullfunc[8];
  VfPadFunction eventfullfunc;
};

enum {
  VF_GST_PAD_SRC = 1,
  VF_GST_ELEMENT_FLAG_SINK = 1 << 5,
  VF_GST_MAP_READ = 1,
  VF_GST_VIDEO_FRAME_MAP_FLAG_NO_REF = 1 << 16,
  VF_GST_FLOW_OK = 0,
  VF_GST_FLOW_NOT_NEGOTIATED = -4,
  VF_GST_TASK_STARTED = 0,
  VF_GST_BUS_DROP = 0,
  VF_GST_PAD_PROBE_DROP = 0,
  VF_GST_PAD_PROBE_OK = 1,
  VF_GST_PAD_PROBE_TYPE_BUFFER = 1 << 4,
  VF_GST_PAD_PROBE_TYPE_BUFFER_LIST = 1 << 5,
  VF_GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM = 1 << 6,
  VF_GST_PAD_PROBE_TYPE_EVENT_UPSTREAM = 1 << 7,
  VF_GST_PAD_PROBE_TYPE_EVENT_FLUSH = 1 << 8,
  VF_GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM = 1 << 9,
  VF_GST_PAD_PROBE_TYPE_QUERY_UPSTREAM = 1 << 10,
  VF_GST_PAD_PROBE_TYPE_PUSH = 1 << 12,
  VF_GST_PAD_PROBE_TYPE_PULL = 1 << 13,
  VF_GST_EVENT_CAPS = 50 << 8 | 14,
  VF_GST_EVENT_SEGMENT = 70 << 8 | 14,
  VF_GST_EVENT_QOS = 190 << 8 | 1,
  VF_GST_QUERY_LATENCY = 30 << 8 | 3,
  VF_GST_QUERY_ACCEPT_CAPS = 160 << 8 | 3,
  VF_GST_QUERY_CAPS = 170 << 8 | 3,
  VF_GST_STATE_NULL = 1,
  VF_GST_STATE_READY = 2,
  VF_GST_STATE_CHANGE_FAILURE = 0,
  VF_GST_MESSAGE_EOS = 1 << 0,
  VF_GST_MESSAGE_APPLICATION = 1 << 14,
  VF_GST_MESSAGE_ERROR = 1 << 1,
  VF_GST_MESSAGE_WARNING = 1 << 2,
  VF_GST_MESSAGE_STATE_CHANGED = 1 << 6,
  VF_GST_MESSAGE_STREAM_STATUS = 1 << 13,
  VF_GST_MESSAGE_STREAM_COLLECTION = INT32_MIN + 4,
  VF_GST_MESSAGE_STREAMS_SELECTED = INT32_MIN + 5,
  VF_GST_ITERATOR_OK = 1,
  VF_GST_ITERATOR_RESYNC = 2,
  VF_G_TYPE_OBJECT = 20 << 2,
  VF_G_SIGNAL_MATCH_FUNC = 1 << 3,
  VF_G_SIGNAL_MATCH_DATA = 1 << 4,
  VF_G_LOG_FLAG_FATAL = 1 << 1,
  VF_G_LOG_LEVEL_CRITICAL = 1 << 3,
  VF_G_LOG_LEVEL_WARNING = 1 << 4,
};

/* The ABI test includes the real headers, which declare these with their own types. */
#ifndef VF_LAYOUTS_ONLY
void *g_malloc(size_t size);
void *g_malloc0(size_t size);
void g_free(void *memory);
void g_mutex_lock(VfGMutex *mutex);
void g_mutex_unlock(VfGMutex *mutex);
void *g_thread_self(void);
unsigned g_get_num_processors(void);
void *g_checksum_new(int type);
void *g_checksum_copy(const void *checksum);
void g_checksum_update(void *checksum, const uint8_t *data, ptrdiff_t size);
void g_checksum_get_digest(void *checksum, uint8_t *digest, size_t *size);
void g_checksum_free(void *checksum);
void *g_log_set_default_handler(void (*handler)(const char *, int, const char *, void *), void *data);
void g_log_default_handler(const char *domain, int level, const char *message, void *data);
uint32_t g_quark_from_string(const char *name);
void *g_object_get_qdata(void *object, uint32_t quark);
void g_object_set_qdata_full(void *object, uint32_t quark, void *data, void (*destroy)(void *));
VfGClosure *g_closure_new_simple(unsigned size, void *data);
void g_closure_set_marshal(void *closure, void (*marshal)(VfGClosure *, void *, unsigned, const VfGValue *, void *, void *));
unsigned long g_signal_connect_closure(void *instance, const char *signal, void *closure, int after);
unsigned long g_signal_add_emission_hook(unsigned signal, uint32_t detail, int (*hook)(void *, unsigned, const VfGValue *, void *),
                                         void *data, void (*destroy)(void *));
char *g_strdup(const char *text);
const char *g_quark_to_string(uint32_t quark);
void g_error_free(VfGError *error);
VfGByteArray *g_byte_array_new(void);
void g_byte_array_unref(VfGByteArray *array);
int g_main_context_iteration(void *context, int may_block);
void g_main_context_wakeup(void *context);
void *g_object_ref(void *object);
void *g_object_ref_sink(void *object);
void g_object_unref(void *object);
const char *g_type_name(size_t type);
size_t g_type_parent(size_t type);
size_t *g_type_interfaces(size_t type, unsigned *count);
int g_type_is_a(size_t type, size_t ancestor);
void *g_value_get_object(const VfGValue *value);
void g_value_unset(VfGValue *value);
void *g_type_class_ref(size_t type);
void g_type_query(size_t type, VfGTypeQuery *query);
size_t g_type_register_static_simple(size_t parent, const char *name, unsigned class_size, void *init_class, unsigned instance_size,
                                     void (*init_instance)(void *, void *), int flags);
unsigned long g_signal_connect_object(void *instance, const char *signal, void (*handler)(void), void *object, int flags);
unsigned long g_signal_connect_data(void *instance, const char *signal, void (*handler)(void), void *data, void *destroy, int flags);
unsigned long g_signal_handler_find(void *instance, int mask, unsigned signal, uint32_t detail, void *closure, void (*handler)(void),
                                    void *data);
unsigned g_idle_add_full(int priority, int (*function)(void *), void *data, void (*destroy)(void *));

int gst_init_check(int *count, char ***arguments, VfGError **error);
void gst_version(unsigned *major, unsigned *minor, unsigned *micro, unsigned *nano);
size_t gst_object_get_type(void);
size_t gst_pad_get_type(void);
size_t gst_element_get_type(void);
size_t gst_bin_get_type(void);
size_t gst_pipeline_get_type(void);
size_t gst_tracer_get_type(void);
int gst_tracer_register(void *plugin, const char *name, size_t type);
int gst_plugin_register_static(int major, int minor, const char *name, const char *description, int (*init)(void *),
                               const char *version, const char *license, const char *source, const char *package, const char *origin);
int gst_element_get_state(void *element, int *state, int *pending, uint64_t timeout);
void gst_bus_enable_sync_message_emission(void *bus);
int gst_structure_has_name(const void *structure, const char *name);
const char *gst_structure_get_string(const void *structure, const char *field);
VfGstObject *gst_element_get_factory(void *element);
const char *gst_element_factory_get_metadata(void *factory, const char *key);
void *gst_element_get_bus(void *element);
void *gst_element_iterate_pads(void *element);
int gst_element_foreach_pad(void *element, int (*visit)(void *, VfGstPad *, void *), void *data);
void *gst_bin_iterate_elements(void *bin);
void *gst_bin_iterate_recurse(void *bin);
int gst_iterator_foreach(void *iterator, void (*visit)(const VfGValue *, void *), void *data);
int gst_iterator_next(void *iterator, VfGValue *item);
void gst_iterator_resync(void *iterator);
void gst_iterator_free(void *iterator);
const char *gst_message_type_get_name(unsigned type);
const void *gst_message_get_structure(VfGstMessage *message);
void gst_message_parse_error(VfGstMessage *message, VfGError **error, char **debug);
void gst_message_parse_warning(VfGstMessage *message, VfGError **error, char **debug);
void gst_message_parse_error_details(VfGstMessage *message, const void **details);
void gst_message_parse_stream_collection(VfGstMessage *message, void **collection);
unsigned gst_message_streams_selected_get_size(VfGstMessage *message);
void *gst_message_streams_selected_get_stream(VfGstMessage *message, unsigned index);
unsigned gst_stream_collection_get_size(void *collection);
void *gst_stream_collection_get_stream(void *collection, unsigned index);
const char *gst_stream_get_stream_id(void *stream);
int gst_stream_get_stream_type(void *stream);
const char *gst_stream_type_get_name(int type);
const char *gst_event_type_get_name(unsigned type);
const char *gst_query_type_get_name(unsigned type);
const char *gst_format_get_name(int format);
void gst_mini_object_unref(void *object);
int gst_pad_query_default(VfGstPad *pad, void *parent, VfGstQuery *query);
void gst_query_set_latency(VfGstQuery *query, int is_live, uint64_t least, uint64_t most);
VfGstPad *gst_pad_new(const char *name, int direction);
VfGstPad *gst_pad_get_peer(VfGstPad *pad);
int gst_pad_is_linked(VfGstPad *pad);
void *gst_pad_iterate_internal_links(VfGstPad *pad);
int gst_pad_get_last_flow_return(VfGstPad *pad);
void *gst_pad_peer_query_caps(VfGstPad *pad, void *filter);
const char *gst_flow_get_name(int flow);
unsigned long gst_pad_add_probe(VfGstPad *pad, unsigned mask, int (*probe)(VfGstPad *, VfGstPadProbeInfo *, void *),
                                void *data, void (*destroy)(void *));
void gst_pad_remove_probe(VfGstPad *pad, unsigned long id);
int gst_buffer_map(VfGstBuffer *buffer, VfGstMapInfo *info, unsigned flags);
void gst_buffer_unmap(VfGstBuffer *buffer, VfGstMapInfo *info);
size_t gst_buffer_get_size(VfGstBuffer *buffer);
VfGstMeta *gst_buffer_get_meta(VfGstBuffer *buffer, size_t api);
VfGstMeta *gst_buffer_iterate_meta(VfGstBuffer *buffer, void **state);
unsigned gst_buffer_list_length(void *list);
VfGstBuffer *gst_buffer_list_get(void *list, unsigned index);
uint32_t gst_event_get_seqnum(VfGstEvent *event);
const void *gst_event_get_structure(VfGstEvent *event);
void gst_event_parse_caps(VfGstEvent *event, void **caps);
void gst_event_parse_qos(VfGstEvent *event, int *type, double *proportion, int64_t *jitter, uint64_t *timestamp);
void gst_event_parse_segment(VfGstEvent *event, const void **segment);
void gst_query_parse_accept_caps(VfGstQuery *query, void **caps);
void gst_query_parse_accept_caps_result(VfGstQuery *query, int *accepted);
void gst_query_parse_caps(VfGstQuery *query, void **filter);
void gst_query_parse_caps_result(VfGstQuery *query, void **caps);
int gst_caps_is_empty(const void *caps);
int gst_caps_is_strictly_equal(const void *first, const void *second);
unsigned gst_caps_get_size(const void *caps);
void *gst_caps_get_structure(const void *caps, unsigned index);
char *gst_caps_to_string(const void *caps);
char *gst_structure_to_string(const void *structure);
void gst_bus_set_sync_handler(void *bus, int (*handler)(void *, VfGstMessage *, void *), void *data,
                              void (*destroy)(void *));
#endif

#endif
