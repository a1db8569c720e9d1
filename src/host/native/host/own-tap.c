/* An exported host carries its tap at the end of its own file. */
#include <fcntl.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif

#include "host.h"

const char *vf_own_tap;
const char *vf_own_tap_fault = "it is missing: the file was not written by export-host, or was stripped or cut short";

static int read_tap(const char *program, VfBytes *tap) {
  VfTrailer trailer;
  int file = program ? open(program, O_RDONLY) : -1;
  if (file < 0) return 0;
  off_t end = lseek(file, -(off_t)sizeof trailer, SEEK_END);
  if (end > 0 && read(file, &trailer, sizeof trailer) == sizeof trailer &&
      memcmp(trailer.mark, VF_TRAILER_MARK, sizeof trailer.mark) == 0 && trailer.size < end &&
      pread(file, vf_bytes_reserve(tap, trailer.size), trailer.size, end - trailer.size) == (ssize_t)trailer.size)
    tap->size = trailer.size;
  close(file);
  return tap->size > 0;
}

void vf_unpack_own_tap(const char *program) {
  VfBytes tap = {0};
  int is_found = read_tap("/proc/self/exe", &tap) || read_tap(program, &tap);
#ifdef __linux__
  is_found = is_found || read_tap((const char *)getauxval(AT_EXECFN), &tap);
#endif
  if (is_found) {
    vf_own_tap = vf_unpack(tap);
    vf_own_tap_fault = vf_unpack_fault;
  }
  free(tap.data);
}
