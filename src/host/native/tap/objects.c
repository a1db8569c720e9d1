/* Describes an object whole, so that Node need not ask for each part. */
#include <pthread.h>

#include "json.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static VfBytes kept;

/* Belongs to an object, and is freed with it. */
typedef struct {
  unsigned serial; /* Tells it from an earlier object at the same address. */
  unsigned claims; /* One for each description that Node has not given up. While there are any, it is kept alive. */
} Identity;

static uint32_t identity_quark(void) {
  return g_quark_from_string("validateflow-identity");
}

/* Returns its serial. */
static unsigned keep(VfGObject *object) {
  static unsigned last_serial;
  pthread_mutex_lock(&lock);
  Identity *identity = g_object_get_qdata(object, identity_quark());
  if (!identity) {
    g_object_set_qdata_full(object, identity_quark(), identity = g_malloc0(sizeof *identity), g_free);
    identity->serial = ++last_serial;
  }
  int is_first = identity->claims++ == 0;
  if (is_first) vf_bytes_add(&kept, &object, sizeof object);
  pthread_mutex_unlock(&lock);
  /* Outside the lock: with Python's bindings, a new reference waits for the interpreter. */
  if (is_first) g_object_ref(object);
  return identity->serial;
}

/* Gives up every object that was described, newest first. Finalizing one may describe others. */
VF_EXPORT void vf_release_objects(void) {
  pthread_mutex_lock(&lock);
  while (kept.size > 0) {
    VfGObject *object;
    memcpy(&object, kept.data + (kept.size -= sizeof object), sizeof object);
    ((Identity *)g_object_get_qdata(object, identity_quark()))->claims = 0;
    pthread_mutex_unlock(&lock);
    g_object_unref(object);
    pthread_mutex_lock(&lock);
  }
  pthread_mutex_unlock(&lock);
}

/* Takes pairs of an object and a number of claims. One with a description that is still on its way stays alive. */
VF_EXPORT void vf_release_claims(const uint64_t *pairs, unsigned count) {
  for (; count > 0; count--, pairs += 2) {
    VfGObject *object = (VfGObject *)(uintptr_t)pairs[0];
    pthread_mutex_lock(&lock);
    int is_last = (((Identity *)g_object_get_qdata(object, identity_quark()))->claims -= (unsigned)pairs[1]) == 0;
    if (is_last) {
      VfGObject **all = (VfGObject **)(void *)kept.data, **place = all + (kept.size -= sizeof object) / sizeof object;
      VfGObject *newest = *place;
      while (*place != object) place--;
      *place = newest;
    }
    pthread_mutex_unlock(&lock);
    if (is_last) g_object_unref(object);
  }
}

static int is_a(VfGObject *object, size_t type) {
  return g_type_is_a(object->g_type_instance.g_class->g_type, type);
}

static void add_types(VfBytes *json, size_t type) {
  size_t *interfaces = g_type_interfaces(type, NULL);
  vf_json(json, "%s", g_type_name(type));
  while ((type = g_type_parent(type))) vf_json(json, ",%s", g_type_name(type));
  for (size_t *interface = interfaces; interface && *interface; interface++) vf_json(json, ",%s", g_type_name(*interface));
  g_free(interfaces);
}

/* Without the object's lock, which the thread that emits a signal may own. */
void vf_json_object(VfBytes *json, VfGObject *object) {
  if (!object) return vf_json(json, "null");
  VfGTypeClass *class = object->g_type_instance.g_class;
  vf_json(json, "{'address':%p,'serial':%u,'class':%p,'type':%p,'types':[", object, keep(object), class, (void *)class->g_type);
  add_types(json, class->g_type);
  vf_json(json, "]");
  if (is_a(object, gst_object_get_type())) {
    VfGstObject *named = (VfGstObject *)object;
    vf_json(json, ",'name':%s,'flags':%u,'parent':%p", named->name, named->flags, named->parent);
  }
  if (is_a(object, gst_pad_get_type())) vf_json(json, ",'isSource':%b", ((VfGstPad *)object)->direction == VF_GST_PAD_SRC);
  VfGstObject *factory = is_a(object, gst_element_get_type()) ? gst_element_get_factory(object) : NULL;
  if (factory) vf_json(json, ",'factory':%s,'klass':%s", factory->name, gst_element_factory_get_metadata(factory, "klass"));
  vf_json(json, "}");
}

/* Frees the iterator. */
static void add_each(VfBytes *json, void *iterator, void (*add)(VfBytes *, VfGObject *)) {
  vf_json(json, "[");
  size_t start = json->size;
  for (int status = iterator ? VF_GST_ITERATOR_OK : 0; status == VF_GST_ITERATOR_OK || status == VF_GST_ITERATOR_RESYNC;) {
    VfGValue item = {0};
    status = gst_iterator_next(iterator, &item);
    if (status == VF_GST_ITERATOR_RESYNC) gst_iterator_resync(iterator), json->size = start;
    if (status != VF_GST_ITERATOR_OK) continue;
    if (json->size > start) vf_json(json, ",");
    add(json, g_value_get_object(&item));
    g_value_unset(&item);
  }
  if (iterator) gst_iterator_free(iterator);
  vf_json(json, "]");
}

static void add_tree(VfBytes *json, VfGObject *element) {
  vf_json(json, "{'element':%o,'pads':", element);
  add_each(json, gst_element_iterate_pads(element), vf_json_object);
  vf_json(json, ",'children':");
  add_each(json, is_a(element, gst_bin_get_type()) ? gst_bin_iterate_elements(element) : NULL, add_tree);
  vf_json(json, "}");
}

/* The caller frees the result of each of these. */
VF_EXPORT char *vf_describe_object(VfGObject *object) {
  VfBytes json = {0};
  vf_json_object(&json, object);
  return json.data;
}

VF_EXPORT char *vf_describe_each(void *iterator) {
  VfBytes json = {0};
  add_each(&json, iterator, vf_json_object);
  return json.data;
}

/* An element with its pads, and so on for each element inside it. */
VF_EXPORT char *vf_describe_tree(VfGObject *element) {
  VfBytes json = {0};
  add_tree(&json, element);
  return json.data;
}
