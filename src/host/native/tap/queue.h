/* One bounded queue for everything that a test's process tells Node, so that all of it has one order. */
#ifndef VF_QUEUE_H
#define VF_QUEUE_H

#include "../bytes.h"
#include "../wire.h"
#include "abi.h"
#include "records.h"

#define VF_EXPORT __attribute__((visibility("default")))

typedef enum { VF_BATCHED, VF_PROMPT, VF_HELD } VfDelivery;

enum { VF_MOST_GAPS = 4 };

void vf_queue_open(VfRing *ring, int ring_socket);

/* Locks the queue and starts a record of `size` bytes, with the `head_size` bytes at `head`. It fills in the
 * VfHeader that those begin with. vf_record_put adds the rest, and waits while the queue is full. */
void vf_record_begin(VfHeader *head, size_t head_size, size_t size, uint32_t kind, uint32_t receiver, VfDelivery delivery);
void vf_record_put(const void *bytes, size_t size);
/* After VF_HELD, this returns when Node releases the thread. */
void vf_record_end(void);
void vf_record_value(uint32_t receiver, uint32_t kind, uint64_t value, const char *text, VfDelivery delivery);

/* As vf_record_put, for bytes that another thread fills in later. Nothing after them is delivered until then. */
void vf_gap_open(unsigned gap, size_t size);
void vf_gap_fill(unsigned gap, const void *bytes, size_t size);

/* A receiver as the data of a callback. */
#define VF_AS_POINTER(receiver) ((void *)(uintptr_t)(receiver))
#define VF_AS_RECEIVER(pointer) ((uint32_t)(uintptr_t)(pointer))

#endif
