/* One bounded queue for everything that other threads tell JavaScript, so that all of it has one order. */
#ifndef VF_QUEUE_H
#define VF_QUEUE_H

#include "abi.h"
#include "records.h"

#ifdef _WIN32
#define VF_EXPORT __declspec(dllexport)
#else
#define VF_EXPORT __attribute__((visibility("default")))
#endif

typedef struct VfQueue VfQueue;
typedef struct VfBatch VfBatch;

/* Who a record is for. */
typedef struct {
  VfQueue *queue;
  uint32_t id;
} VfReceiver;

typedef enum { VF_BATCHED, VF_PROMPT, VF_HELD } VfDelivery;

/* Bytes of a record that another thread fills in later. Its batch is not delivered until then. */
typedef struct {
  VfBatch *batch;
  size_t offset;
} VfGap;

/* Work for a thread of the queue's pool. `run` frees the job. */
typedef struct VfJob {
  void (*run)(struct VfJob *job);
} VfJob;

/* Locks the queue and appends a record, which the caller fills before vf_record_end.
 * A pad's record waits while the queue is full. */
void *vf_record_begin(VfReceiver receiver, uint32_t kind, size_t size);
void vf_record_end(VfQueue *queue, void *record, VfDelivery delivery);
void vf_record_value(VfReceiver receiver, uint32_t kind, uint64_t value, const char *text, VfDelivery delivery);

/* Only between vf_record_begin and vf_record_end. */
VfGap vf_gap_open(VfQueue *queue, void *position);
void vf_gap_fill(VfQueue *queue, VfGap gap, const void *bytes, size_t size);

void vf_job_start(VfQueue *queue, VfJob *job);

#endif
