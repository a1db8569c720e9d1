#include "hash.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>

/* GLib hashes this many bytes in about the time that loading OpenSSL takes. */
enum { WORTH_LOADING = 1 << 20, TYPES = 4 };

/* In the order of GChecksumType. */
static struct {
  const char *name;
  size_t size;
  int (*init)(void *state);
  int (*update)(void *state, const void *bytes, size_t size);
  int (*final)(uint8_t *digest, void *state);
} algorithms[TYPES] = {{.name = "MD5", .size = 16}, {.name = "SHA1", .size = 20}, {.name = "SHA256", .size = 32}, {.name = "SHA512", .size = 64}};

static char *openssl_files;
static atomic_size_t hashed;
static pthread_once_t loading = PTHREAD_ONCE_INIT;

/* The files to try, one a line. Before any pad is watched. */
VF_EXPORT void vf_name_openssl(const char *files) {
  openssl_files = strdup(files);
}

static void *find_step(void *library, const char *algorithm, const char *step) {
  char name[32];
  snprintf(name, sizeof name, "%s_%s", algorithm, step);
  return dlsym(library, name);
}

static void load_openssl(void) {
  void *library = NULL;
  for (char *file; !library && (file = strsep(&openssl_files, "\n"));) library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
  for (int type = 0; library && type < TYPES; type++) {
    algorithms[type].update = find_step(library, algorithms[type].name, "Update");
    algorithms[type].final = find_step(library, algorithms[type].name, "Final");
    algorithms[type].init = find_step(library, algorithms[type].name, "Init");
  }
}

size_t vf_hash_size(int type) {
  return type == VF_NO_HASH ? 0 : algorithms[type].size;
}

void vf_hash_begin(VfHash *hash, int type, size_t expected) {
  int is_worth_it = atomic_load(&hashed) >= WORTH_LOADING || atomic_fetch_add(&hashed, expected) + expected >= WORTH_LOADING;
  if (is_worth_it) pthread_once(&loading, load_openssl);
  hash->type = type;
  hash->glib = is_worth_it && algorithms[type].init ? NULL : g_checksum_new(type);
  if (!hash->glib) algorithms[type].init(hash->words);
}

void vf_hash_add(VfHash *hash, const void *bytes, size_t size) {
  if (size == 0) return;
  if (hash->glib) g_checksum_update(hash->glib, bytes, (ptrdiff_t)size);
  else algorithms[hash->type].update(hash->words, bytes, size);
}

void vf_hash_end(VfHash *hash, uint8_t *digest) {
  size_t size = algorithms[hash->type].size;
  if (!hash->glib) return (void)algorithms[hash->type].final(digest, hash->words);
  g_checksum_get_digest(hash->glib, digest, &size);
  g_checksum_free(hash->glib);
}

void vf_hash_peek(const VfHash *hash, uint8_t *digest) {
  VfHash copy = *hash;
  if (copy.glib) copy.glib = g_checksum_copy(copy.glib);
  vf_hash_end(&copy, digest);
}
