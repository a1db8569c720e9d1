/* A block of bytes that grows. It is all zeros when new. */
#ifndef VF_BYTES_H
#define VF_BYTES_H

#include <stdlib.h>
#include <string.h>

typedef struct {
  char *data;
  size_t size, allocated;
} VfBytes;

/* Makes room for `count` more bytes and a final zero, and returns where they go. */
static inline char *vf_bytes_reserve(VfBytes *bytes, size_t count) {
  if (bytes->size + count >= bytes->allocated) {
    bytes->data = realloc(bytes->data, bytes->allocated = 2 * bytes->size + count + 256);
    if (!bytes->data) abort();
  }
  return bytes->data + bytes->size;
}

static inline void vf_bytes_add(VfBytes *bytes, const void *data, size_t count) {
  char *end = vf_bytes_reserve(bytes, count);
  if (count > 0) memcpy(end, data, count);
  end[count] = 0;
  bytes->size += count;
}

static inline void vf_bytes_drop(VfBytes *bytes, size_t count) {
  if (count > 0) memmove(bytes->data, bytes->data + count, bytes->size -= count);
}

#endif
