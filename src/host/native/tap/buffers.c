#include "buffers.h"

#include "guest.h"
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
static Helper *claim_helper(int hash_type, const VfView *view) {
  /* A program may end at any moment, and nothing behind an open gap would be delivered. */
  if (vf_is_guest) return NULL;
  unsigned cores = g_get_num_processors();
  /* A second helper on two cores keeps the other core fed while this thread hashes. */
  unsigned count = cores == 1 ? 0 : cores < VF_MOST_GAPS ? cores : VF_MOST_GAPS;
  for (Helper *helper = helpers; helper < helpers + count; helper++) {
    if (atomic_exchange(&helper->is_busy, 1)) continue;
    helper->copy.size = 0;
    vf_bytes_reserve(&helper->copy, view->size);
    VF_FOR_EACH_ROW(view, row, size) vf_bytes_add(&helper->copy, row, size);
    helper->job.run = run_helper;
    helper->hash_type = hash_type;
    return helper;
  }
  return NULL;
}

static void hash_view(VfContent *content, int runs_on, const VfView *view, uint8_t *digest) {
  VfHash own, *hash = runs_on ? content->running : &own;
  if (!hash) vf_hash_begin(hash = content->running = g_malloc(sizeof *hash), content->hash_type, LONGEST_CONTENT);
  else if (!runs_on) vf_hash_begin(hash, content->hash_type, view->size);
  VF_FOR_EACH_ROW(view, row, size) vf_hash_add(hash, row, size);
  if (runs_on) vf_hash_peek(hash, digest);
  else vf_hash_end(hash, digest);
}

/* Returns whether the buffer could be read. */
VF_EXPORT int vf_hash_buffer(VfGstBuffer *buffer, int hash_type, uint8_t *digest) {
  VfView view;
  if (!vf_view_open(&view, buffer, NULL)) return 0;
  hash_view(&(VfContent){.hash_type = hash_type}, 0, &view, digest);
  vf_view_close(&view);
  return 1;
}

/* The bytes to send for a frame whose layout has a converter. There are none for a frame that is left out. */
static VfRows convert(VfContent *content, const VfView *view) {
  size_t size = view->layout->converted_info.size;
  if (content->frames++ % view->layout->every != 0) return (VfRows){0};
  if (size > LONGEST_CONTENT) return (VfRows){NULL, 0, 1, size};
  /* The converter leaves the padding of rows alone. */
  if (content->converted.allocated <= size) memset(vf_bytes_reserve(&content->converted, size), 0, size);
  vf_view_convert(view, (uint8_t *)content->converted.data);
  return (VfRows){(uint8_t *)content->converted.data, 0, 1, size};
}

void vf_content_clear(VfContent *content) {
  uint8_t digest[VF_LONGEST_DIGEST];
  if (content->running) vf_hash_end(content->running, digest);
  g_free(content->running);
  free(content->converted.data);
  vf_layout_free(atomic_load(&content->layout));
}

void vf_record_buffer(uint32_t receiver, VfGstBuffer *buffer, unsigned watch, VfContent *content, uint32_t conditions,
                      VfDelivery delivery) {
  VfView view;
  VfRows converted = {0};
  uint8_t digest[VF_LONGEST_DIGEST];
  Helper *helper = NULL;

  /* Mapping can merge memories and set tag-memory, so it comes before the flags are read. */
  int wants_bytes = content->hash_type != VF_NO_HASH || (watch & VF_WATCH_CONTENT);
  int is_mapped = wants_bytes && vf_view_open(&view, buffer, atomic_load(&content->layout));
  int is_sent = is_mapped && (watch & VF_WATCH_CONTENT), is_converted = is_sent && view.layout && view.layout->converter;
  int runs_on = (watch & VF_WATCH_RUNNING_HASH) != 0;
  size_t digest_size = is_mapped ? vf_hash_size(content->hash_type) : 0;
  if (digest_size > 0 && !runs_on && view.size >= WORTH_SHARING) helper = claim_helper(content->hash_type, &view);
  if (digest_size > 0 && !helper) hash_view(content, runs_on, &view, digest);
  if (is_converted) converted = convert(content, &view);
  size_t sent_size = is_converted ? converted.row_bytes : is_sent ? view.size : 0;
  if (wants_bytes && (!is_mapped || sent_size > LONGEST_CONTENT)) {
    conditions |= VF_BUFFER_UNREADABLE;
    sent_size = 0;
  }

  VfBytes metas = {0};
  VfBufferRecord record = {
      .pts = buffer->pts,
      .dts = buffer->dts,
      .duration = buffer->duration,
      .offset = buffer->offset,
      .offset_end = buffer->offset_end,
      .size = gst_buffer_get_size(buffer),
      .flags = buffer->mini_object.flags,
      .conditions = conditions,
      .content_size = (uint32_t)(digest_size + sent_size),
      .meta_count = vf_copy_metas(buffer, watch & VF_WATCH_SERIALIZED_METAS, &metas),
  };
  vf_record_begin(&record.header, sizeof record, sizeof record + record.content_size + metas.size, VF_RECORD_BUFFER, receiver, delivery);
  if (helper) {
    vf_gap_open((unsigned)(helper - helpers), digest_size);
    vf_job_start(&helper->job, VF_THREAD_OWN);
  } else {
    vf_record_put(digest, digest_size);
  }
  if (is_converted) vf_record_put(converted.data, sent_size);
  else if (sent_size > 0) VF_FOR_EACH_ROW(&view, row, size) vf_record_put(row, size);
  vf_record_put(metas.data, metas.size);
  vf_record_end();
  free(metas.data);
  if (is_mapped) vf_view_close(&view);
}
