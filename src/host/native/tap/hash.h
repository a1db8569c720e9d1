/* Hashes bytes with GLib, and with OpenSSL's faster functions once enough have come to pay for loading it. */
#ifndef VF_HASH_H
#define VF_HASH_H

#include "queue.h"

enum { VF_LONGEST_DIGEST = 64, VF_NO_HASH = -1 };

typedef struct {
  int type;   /* A GChecksumType */
  void *glib; /* NULL where `words` holds OpenSSL's state. */
  uint64_t words[64];
} VfHash;

size_t vf_hash_size(int type);
/* `expected` is how many bytes are about to be added. */
void vf_hash_begin(VfHash *hash, int type, size_t expected);
void vf_hash_add(VfHash *hash, const void *bytes, size_t size);
void vf_hash_end(VfHash *hash, uint8_t *digest);
/* The digest so far, of a hash that goes on. */
void vf_hash_peek(const VfHash *hash, uint8_t *digest);

#endif
