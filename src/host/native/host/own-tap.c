/* An exported host carries its tap at the end of its own file. The system's loader only takes a library by a path,
 * so this gives it one. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/auxv.h>
#include <sys/syscall.h>
#endif

#include "host.h"

const char *vf_own_tap;
const char *vf_own_tap_fault = "it is missing: the file was not written by export-host, or was stripped or cut short";
static char path[PATH_MAX];
static int is_temporary_file;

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

/* False where the disk is full, or where code may not be run from `path`, as in a folder mounted with noexec. */
static int fill(int file, VfBytes tap) {
  int again = write(file, tap.data, tap.size) == (ssize_t)tap.size ? open(path, O_RDONLY) : -1;
  if (again < 0) return 0;
  void *code = mmap(NULL, tap.size, PROT_READ | PROT_EXEC, MAP_PRIVATE, again, 0);
  close(again);
  return code != MAP_FAILED && munmap(code, tap.size) == 0;
}

/* Needs no folder, and leaves nothing behind. It does need /proc. */
static int keep_in_memory(VfBytes tap) {
#ifdef SYS_memfd_create
  enum { CLOSE_ON_EXEC = 1, EXECUTABLE = 0x10 };
  char process[32] = "";
  int file = (int)syscall(SYS_memfd_create, "validateflow-tap", CLOSE_ON_EXEC | EXECUTABLE);
  /* Linux before 6.3 does not know the second flag. */
  if (file < 0) file = (int)syscall(SYS_memfd_create, "validateflow-tap", CLOSE_ON_EXEC);
  if (file < 0) return 0;
  /* By the host's number, so that the programs that it starts can open it too. */
  if (readlink("/proc/self", process, sizeof process - 1) > 0) {
    snprintf(path, sizeof path, "/proc/%s/fd/%d", process, file);
    if (fill(file, tap)) return 1;
  }
  close(file);
#endif
  (void)tap;
  return 0;
}

static int keep_in_folder(const char *folder, VfBytes tap) {
  if (!folder || folder[0] != '/') return 0;
  snprintf(path, sizeof path, "%s/validateflow-tap-XXXXXX", folder);
  int file = mkstemp(path);
  if (file < 0) return 0;
  is_temporary_file = fill(file, tap);
  close(file);
  if (!is_temporary_file) unlink(path);
  return is_temporary_file;
}

void vf_unpack_own_tap(const char *program) {
  VfBytes tap = {0};
  int is_found = read_tap("/proc/self/exe", &tap) || read_tap(program, &tap);
#ifdef __linux__
  is_found = is_found || read_tap((const char *)getauxval(AT_EXECFN), &tap);
#endif
  if (is_found) {
    const char *folders[] = {getenv("TMPDIR"), getenv("XDG_RUNTIME_DIR"), "/tmp", "/var/tmp", "/dev/shm", getenv("HOME")};
    int is_kept = keep_in_memory(tap);
    for (size_t index = 0; !is_kept && index < sizeof folders / sizeof *folders; index++)
      is_kept = keep_in_folder(folders[index], tap);
    if (is_kept) vf_own_tap = path;
    vf_own_tap_fault = "there is no place to unpack it: mount /proc, or set TMPDIR to a folder that may be written and run from";
  }
  free(tap.data);
}

void vf_remove_own_tap(void) {
  if (is_temporary_file) unlink(path);
}
