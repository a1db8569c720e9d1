#include "buffers.h"

#include "threads.h"

enum {
  /* From this size on, copying for another core costs much less than hashing here. */
  WORTH_SHARING = 256 * 1024,
  LONGEST_CONTENT = 1 << 30,
};

static void hash_bytes(int type, const void *bytes, size_t size, uint8_t *digest) {
  VfHash hash;
  vf_hash_begin(&hash, type, size);
  vf_hash_add(&hash, bytes, size);
  vf_hash_end(&hash, digest);
}

/* Hashes a copy of a large buffer on another core, into the gap of its own number. It keeps its memory for the next. */
typedef struct {
  VfJob job;
  atomic_int is_busy;
  int hash_type;
  VfBytes copy;
} Helper;

static Helper helpers[VF_MOST_GAPS];

static void run_helper(VfJob *job) {
  Helper *helper = (Helper *)job;
  uint8_t digest[VF_LONGEST_DIGEST];
  hash_bytes(helper->hash_type, helper->copy.data, helper->copy.size, digest);
  vf_gap_fill((unsigned)(helper - helpers), digest, vf_hash_size(helper->hash_type));
  atomic_store(&helper->is_busy, 0);
}

/* NULL when every core has work: the streaming thread then hashes the buffer itself. */
static Helper *claim_helper(int hash_type, const VfGstMapInfo *map) {
  unsigned cores = g_get_num_processors();
  /* A second helper on two cores keeps the other core fed while this thread hashes. */
  unsigned count = cores == 1 ? 0 : cores < VF_MOST_GAPS ? cores : VF_MOST_GAPS;
  for (Helper *helper = helpers; helper < helpers + count; helper++) {
    if (atomic_exchange(&helper->is_busy, 1)) continue;
    helper->copy.size = 0;
    vf_bytes_add(&helper->copy, map->data, map->size);
    helper->job.run = run_helper;
    helper->hash_type = hash_type;
    return helper;
  }
  return NULL;
}

void vf_record_buffer(uint32_t receiver, VfGstBuffer *buffer, unsigned watch, int hash_type, uint32_t conditions,
                      VfDelivery delivery) {
  VfGstMapInfo map;
  uint8_t digest[VF_LONGEST_DIGEST];
  const uint8_t *content = digest;
  size_t content_size = 0;
  Helper *helper = NULL;

  /* Mapping can merge memories and set tag-memory, so it comes before the flags are read. */
  int wants_bytes = hash_type != VF_NO_HASH || (watch & VF_WATCH_CONTENT);
  int is_mapped = wants_bytes && gst_buffer_map(buffer, &map, VF_GST_MAP_READ);
  if (is_mapped && hash_type != VF_NO_HASH) {
    content_size = vf_hash_size(hash_type);
    if (map.size >= WORTH_SHARING) helper = claim_helper(hash_type, &map);
    if (!helper) hash_bytes(hash_type, map.data, map.size, digest);
  } else if (is_mapped && map.size <= LONGEST_CONTENT) {
    content = map.data;
    content_size = map.size;
  } else if (wants_bytes) {
    conditions |= VF_BUFFER_UNREADABLE;
  }

  VfBytes metas = {0};
  VfBufferRecord record = {
      .pts = buffer->pts,
      .dts = buffer->dts,
      .duration = buffer->duration,
      .flags = buffer->mini_object.flags,
      .conditions = conditions,
      .content_size = (uint32_t)content_size,
      .meta_count = vf_copy_metas(buffer, watch & VF_WATCH_SERIALIZED_METAS, &metas),
  };
  vf_record_begin(&record.header, sizeof record, sizeof record + content_size + metas.size, VF_RECORD_BUFFER, receiver, delivery);
  if (helper) {
    vf_gap_open((unsigned)(helper - helpers), content_size);
    vf_job_start(&helper->job, VF_THREAD_OWN);
  } else {
    vf_record_put(content, content_size);
  }
  vf_record_put(metas.data, metas.size);
  vf_record_end();
  free(metas.data);
  if (is_mapped) gst_buffer_unmap(buffer, &map);
}
