/* Copies the metas of a buffer, with the memory behind them that Node has asked for. */
#include <dlfcn.h>

#include "buffers.h"

typedef struct Rule {
  struct Rule *next;
  char *type_name;
  int pointer_at, size_at, text_at;
} Rule;

static _Atomic(Rule *) rules;

/* Metas of this type have a pointer at `pointer_at`. With a `size_at` from 0 up, it leads to as many bytes as the
 * meta says there. Otherwise it leads to a struct, with a pointer to a text at `text_at`. */
VF_EXPORT void vf_follow_meta(const char *type_name, int pointer_at, int size_at, int text_at) {
  Rule *rule = g_malloc(sizeof *rule);
  *rule = (Rule){atomic_load(&rules), strdup(type_name), pointer_at, size_at, text_at};
  atomic_store(&rules, rule);
}

#define MEMBER(type, base, offset) (*(type const *)(const void *)((const char *)(base) + (offset)))

static const char *follow(const VfGstMeta *meta, const char *type_name, size_t *size) {
  const Rule *rule = atomic_load(&rules);
  while (rule && strcmp(rule->type_name, type_name) != 0) rule = rule->next;
  const char *bytes = rule ? MEMBER(char *, meta, rule->pointer_at) : NULL;
  if (bytes && rule->size_at < 0) bytes = MEMBER(char *, bytes, rule->text_at);
  *size = !bytes ? 0 : rule->size_at < 0 ? strlen(bytes) : MEMBER(size_t, meta, rule->size_at);
  return bytes;
}

/* NULL if the meta cannot be serialized. No meta can before GStreamer 1.24. */
static VfGByteArray *serialize(const VfGstMeta *meta) {
  int (*write)(const VfGstMeta *, VfGByteArray *) = dlsym(RTLD_DEFAULT, "gst_meta_serialize_simple");
  VfGByteArray *array = g_byte_array_new();
  if (write && write(meta, array)) return array;
  g_byte_array_unref(array);
  return NULL;
}

uint32_t vf_copy_metas(VfGstBuffer *buffer, int serializes, VfBytes *records) {
  uint32_t count = 0;
  void *state = NULL;
  for (VfGstMeta *meta; (meta = gst_buffer_iterate_meta(buffer, &state)); count++) {
    size_t followed_size;
    const char *name = g_type_name(meta->info->type), *followed = follow(meta, name, &followed_size);
    VfGByteArray *serialized = serializes ? serialize(meta) : NULL;
    VfMetaRecord record = {meta->info->type, (uint32_t)strlen(name), (uint32_t)meta->info->size, (uint32_t)followed_size,
                           serialized ? serialized->len : 0};
    vf_bytes_add(records, &record, sizeof record);
    vf_bytes_add(records, name, record.name_size);
    vf_bytes_add(records, meta, record.struct_size);
    vf_bytes_add(records, followed, followed_size);
    if (!serialized) continue;
    vf_bytes_add(records, serialized->data, serialized->len);
    g_byte_array_unref(serialized);
  }
  return count;
}
