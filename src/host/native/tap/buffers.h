/* A buffer to a record. No reference is kept: a second one would make the buffer read-only. */
#ifndef VF_BUFFERS_H
#define VF_BUFFERS_H

#include "hash.h"

void vf_record_buffer(uint32_t receiver, VfGstBuffer *buffer, unsigned watch, int hash_type, uint32_t conditions,
                      VfDelivery delivery);

/* metas.c. Appends a VfMetaRecord for each meta, and returns how many there are. */
uint32_t vf_copy_metas(VfGstBuffer *buffer, int serializes, VfBytes *records);

#endif
