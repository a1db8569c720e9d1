/* A buffer to a record. No reference is kept: a second one would make the buffer read-only. */
#ifndef VF_BUFFERS_H
#define VF_BUFFERS_H

#include "frames.h"
#include "hash.h"

/* How one listener wants the content of buffers, and what that keeps from one to the next. */
typedef struct {
  int hash_type;
  _Atomic(VfFrameLayout *) layout; /* Only replaced while the streaming thread is held. */
  VfHash *running;
  uint64_t frames;
  VfBytes converted;
} VfContent;

void vf_content_clear(VfContent *content);
void vf_record_buffer(uint32_t receiver, VfGstBuffer *buffer, unsigned watch, VfContent *content, uint32_t conditions,
                      VfDelivery delivery);

/* metas.c. Appends a VfMetaRecord for each meta, and returns how many there are. */
uint32_t vf_copy_metas(VfGstBuffer *buffer, int serializes, VfBytes *records);

#endif
