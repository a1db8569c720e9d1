#include "buffers.h"

#include <stdatomic.h>
#include <string.h>

enum {
  LONGEST_DIGEST = 64,
  HASH_STATE_WORDS = 64,
  /* From this size on, copying for another core costs much less than hashing here. */
  WORTH_SHARING = 256 * 1024,
  MOST_HELPERS = 4,
  LONGEST_CONTENT = 1 << 30,
};

static void hash_bytes(const VfHash *hash, const uint8_t *bytes, size_t size, uint8_t *digest) {
  if (hash->init) {
    uint64_t state[HASH_STATE_WORDS];
    hash->init(state);
    hash->update(state, bytes, size);
    hash->final(digest, state);
    return;
  }
  size_t digest_size = hash->size;
  void *checksum = g_checksum_new(hash->glib_type);
  g_checksum_update(checksum, bytes, (ptrdiff_t)size);
  g_checksum_get_digest(checksum, digest, &digest_size);
  g_checksum_free(checksum);
}

/* Hashes a copy of a large buffer on another core. It keeps its memory for the next one. */
typedef struct {
  VfJob job;
  atomic_int is_busy;
  VfQueue *queue;
  VfGap gap;
  VfHash hash;
  uint8_t *bytes;
  size_t size, allocated;
} Helper;

static Helper helpers[MOST_HELPERS];

static void run_helper(VfJob *job) {
  Helper *helper = (Helper *)job;
  uint8_t digest[LONGEST_DIGEST];
  hash_bytes(&helper->hash, helper->bytes, helper->size, digest);
  vf_gap_fill(helper->queue, helper->gap, digest, helper->hash.size);
  atomic_store(&helper->is_busy, 0);
}

/* NULL when every core has work: the streaming thread then hashes the buffer itself. */
static Helper *claim_helper(VfQueue *queue, const VfHash *hash, const VfGstMapInfo *map) {
  unsigned cores = g_get_num_processors();
  /* A second helper on two cores keeps the other core fed while this thread hashes. */
  unsigned count = cores == 1 ? 0 : cores < MOST_HELPERS ? cores : MOST_HELPERS;
  for (Helper *helper = helpers; helper < helpers + count; helper++) {
    if (atomic_exchange(&helper->is_busy, 1)) continue;
    if (helper->allocated < map->size) helper->bytes = g_realloc(helper->bytes, helper->allocated = map->size);
    memcpy(helper->bytes, map->data, helper->size = map->size);
    helper->job.run = run_helper;
    helper->queue = queue;
    helper->hash = *hash;
    return helper;
  }
  return NULL;
}

static size_t measure_metas(VfGstBuffer *buffer, uint32_t *count) {
  size_t size = 0;
  void *state = NULL;
  for (VfGstMeta *meta; (meta = gst_buffer_iterate_meta(buffer, &state)); ++*count)
    size += sizeof(VfMetaRecord) + VF_ALIGN(meta->info->size);
  return size;
}

static void copy_metas(VfGstBuffer *buffer, uint32_t count, uint8_t *target) {
  void *state = NULL;
  for (; count > 0; count--) {
    VfGstMeta *meta = gst_buffer_iterate_meta(buffer, &state);
    VfMetaRecord *record = (VfMetaRecord *)target;
    *record = (VfMetaRecord){meta->info->type, (uintptr_t)meta, meta->info->size};
    memcpy(record + 1, meta, record->size);
    target += sizeof *record + VF_ALIGN(record->size);
  }
}

void vf_record_buffer(VfReceiver receiver, VfGstBuffer *buffer, unsigned watch, const VfHash *hash,
                      uint32_t conditions, VfDelivery delivery) {
  VfGstMapInfo map;
  uint8_t digest[LONGEST_DIGEST];
  const uint8_t *content = digest;
  size_t content_size = 0;
  Helper *helper = NULL;

  /* Mapping can merge memories and set tag-memory, so it comes before the flags are read. */
  int wants_bytes = hash->size > 0 || (watch & VF_WATCH_CONTENT);
  int is_mapped = wants_bytes && gst_buffer_map(buffer, &map, VF_GST_MAP_READ);
  if (is_mapped && hash->size > 0) {
    content_size = hash->size;
    if (map.size >= WORTH_SHARING) helper = claim_helper(receiver.queue, hash, &map);
    if (!helper) hash_bytes(hash, map.data, map.size, digest);
  } else if (is_mapped && map.size <= LONGEST_CONTENT) {
    content = map.data;
    content_size = map.size;
  } else if (wants_bytes) {
    conditions |= VF_BUFFER_UNREADABLE;
  }

  uint32_t meta_count = 0;
  size_t metas_size = measure_metas(buffer, &meta_count);
  VfBufferRecord *record =
      vf_record_begin(receiver, VF_RECORD_BUFFER, sizeof *record + VF_ALIGN(content_size) + metas_size);
  record->pts = buffer->pts;
  record->dts = buffer->dts;
  record->duration = buffer->duration;
  record->flags = buffer->mini_object.flags;
  record->conditions = conditions;
  record->content_size = (uint32_t)content_size;
  record->meta_count = meta_count;
  uint8_t *body = (uint8_t *)(record + 1);
  if (helper) {
    helper->gap = vf_gap_open(receiver.queue, body);
    vf_job_start(receiver.queue, &helper->job);
  } else if (content_size > 0) {
    memcpy(body, content, content_size);
  }
  copy_metas(buffer, meta_count, body + VF_ALIGN(content_size));
  vf_record_end(receiver.queue, record, delivery);
  if (is_mapped) gst_buffer_unmap(buffer, &map);
}
