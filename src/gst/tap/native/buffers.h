/* A buffer to a record. No reference is kept: a second one would make the buffer read-only. */
#ifndef VF_BUFFERS_H
#define VF_BUFFERS_H

#include "queue.h"

/* A hash: OpenSSL's functions from the Node binary where it has them, or else GLib's slower ones. */
typedef struct {
  size_t size; /* 0 for no hash */
  int glib_type;
  int (*init)(void *state);
  int (*update)(void *state, const void *bytes, size_t size);
  int (*final)(uint8_t *digest, void *state);
} VfHash;

void vf_record_buffer(VfReceiver receiver, VfGstBuffer *buffer, unsigned watch, const VfHash *hash,
                      uint32_t conditions, VfDelivery delivery);

#endif
