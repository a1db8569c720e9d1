#include "queue.h"

#include <string.h>

enum {
  CAPACITY = 1 << 20,
  WORTH_DELIVERING = CAPACITY / 4,
  LONGEST_DELAY_MICROSECONDS = 5000,
};

struct VfBatch {
  uint8_t *bytes;
  size_t size, allocated;
  unsigned open_gaps;
};

struct VfQueue {
  VfJob delivery_loop;
  VfGMutex lock;
  VfGCond has_news; /* The delivering thread waits here. */
  VfGCond moved_on; /* Writers wait here, for room or to be released. */
  /* Threads write to one batch while JavaScript reads the other. */
  VfBatch batches[2], *filling;
  int is_urgent;
  void *pool, *javascript_thread;
  void (*deliver)(const uint8_t *bytes, size_t size);
};

/* JavaScript must never wait for itself. */
static int may_wait(VfQueue *queue) {
  return g_thread_self() != queue->javascript_thread;
}

static void deliver_forever(VfJob *job) {
  VfQueue *queue = (VfQueue *)job;
  g_mutex_lock(&queue->lock);
  for (;;) {
    VfBatch *batch = queue->filling;
    while (batch->size == 0) g_cond_wait(&queue->has_news, &queue->lock);
    int64_t deadline = g_get_monotonic_time() + LONGEST_DELAY_MICROSECONDS;
    while (!queue->is_urgent && g_cond_wait_until(&queue->has_news, &queue->lock, deadline)) {
    }
    queue->filling = &queue->batches[batch == &queue->batches[0]];
    queue->is_urgent = 0;
    g_cond_broadcast(&queue->moved_on);
    while (batch->open_gaps > 0) g_cond_wait(&queue->has_news, &queue->lock);

    g_mutex_unlock(&queue->lock);
    queue->deliver(batch->bytes, batch->size);
    g_mutex_lock(&queue->lock);
    batch->size = 0;
  }
}

static void hurry(VfQueue *queue) {
  if (queue->is_urgent) return;
  queue->is_urgent = 1;
  g_cond_broadcast(&queue->has_news);
}

void *vf_record_begin(VfReceiver receiver, uint32_t kind, size_t size) {
  VfQueue *queue = receiver.queue;
  /* Other records may be written under locks that JavaScript needs, so only data waits. */
  int is_data = kind == VF_RECORD_BUFFER || kind == VF_RECORD_EVENT || kind == VF_RECORD_LIST;
  size = VF_ALIGN(size);
  g_mutex_lock(&queue->lock);
  while (is_data && queue->filling->size > 0 && queue->filling->size + size > CAPACITY && may_wait(queue)) {
    hurry(queue);
    g_cond_wait(&queue->moved_on, &queue->lock);
  }
  VfBatch *batch = queue->filling;
  if (batch->size + size > batch->allocated) {
    batch->allocated = batch->size + size + CAPACITY;
    batch->bytes = g_realloc(batch->bytes, batch->allocated);
  }
  if (batch->size == 0) g_cond_broadcast(&queue->has_news);
  VfHeader *header = (VfHeader *)(batch->bytes + batch->size);
  *header = (VfHeader){.size = (uint32_t)size, .kind = kind, .receiver = receiver.id};
  batch->size += size;
  return header;
}

void vf_record_end(VfQueue *queue, void *record, VfDelivery delivery) {
  if (delivery != VF_BATCHED || queue->filling->size >= WORTH_DELIVERING) hurry(queue);
  if (delivery == VF_HELD && may_wait(queue)) {
    int is_released = 0;
    ((VfHeader *)record)->hold = (uintptr_t)&is_released;
    while (!is_released) g_cond_wait(&queue->moved_on, &queue->lock);
  }
  g_mutex_unlock(&queue->lock);
}

void vf_record_value(VfReceiver receiver, uint32_t kind, uint64_t value, const char *text, VfDelivery delivery) {
  size_t text_size = text ? strlen(text) + 1 : 0;
  VfValueRecord *record = vf_record_begin(receiver, kind, sizeof *record + text_size);
  record->value = value;
  if (text) memcpy(record + 1, text, text_size);
  vf_record_end(receiver.queue, record, delivery);
}

VfGap vf_gap_open(VfQueue *queue, void *position) {
  VfBatch *batch = queue->filling;
  batch->open_gaps++;
  return (VfGap){batch, (size_t)((uint8_t *)position - batch->bytes)};
}

void vf_gap_fill(VfQueue *queue, VfGap gap, const void *bytes, size_t size) {
  g_mutex_lock(&queue->lock);
  memcpy(gap.batch->bytes + gap.offset, bytes, size);
  if (--gap.batch->open_gaps == 0 && gap.batch != queue->filling) g_cond_broadcast(&queue->has_news);
  g_mutex_unlock(&queue->lock);
}

static void run_job(void *job, void *unused) {
  (void)unused;
  ((VfJob *)job)->run(job);
}

void vf_job_start(VfQueue *queue, VfJob *job) {
  g_thread_pool_push(queue->pool, job, NULL);
}

/* A queue lives as long as the process. `deliver` is a koffi callback: it returns once JavaScript has. */
VF_EXPORT VfQueue *vf_queue_new(void (*deliver)(const uint8_t *, size_t)) {
  VfQueue *queue = g_malloc0(sizeof *queue);
  queue->delivery_loop.run = deliver_forever;
  queue->filling = &queue->batches[0];
  queue->deliver = deliver;
  queue->javascript_thread = g_thread_self();
  queue->pool = g_thread_pool_new(run_job, NULL, -1, 0, NULL);
  vf_job_start(queue, &queue->delivery_loop);
  return queue;
}

VF_EXPORT void vf_mark(VfQueue *queue, uint32_t receiver) {
  vf_record_value((VfReceiver){queue, receiver}, VF_RECORD_VALUE, 0, NULL, VF_PROMPT);
}

VF_EXPORT void vf_release(VfQueue *queue, int *hold) {
  g_mutex_lock(&queue->lock);
  *hold = 1;
  g_cond_broadcast(&queue->moved_on);
  g_mutex_unlock(&queue->lock);
}
