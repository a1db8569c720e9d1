/* The system's loader only takes a library by a path, so this gives one to those that the host carries. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

#include "host.h"

const char vf_unpack_fault[] = "there is no place to unpack it: mount /proc, or set TMPDIR to a folder that may be written and run from";
static char path[PATH_MAX];
static VfBytes temporary_files;

/* False where the disk is full, or where code may not be run from `path`, as in a folder mounted with noexec. */
static int fill(int file, VfBytes library) {
  int again = write(file, library.data, library.size) == (ssize_t)library.size ? open(path, O_RDONLY) : -1;
  if (again < 0) return 0;
  void *code = mmap(NULL, library.size, PROT_READ | PROT_EXEC, MAP_PRIVATE, again, 0);
  close(again);
  return code != MAP_FAILED && munmap(code, library.size) == 0;
}

/* Needs no folder, and leaves nothing behind. It does need /proc. */
static int keep_in_memory(VfBytes library) {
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
    if (fill(file, library)) return 1;
  }
  close(file);
#endif
  (void)library;
  return 0;
}

static int keep_in_folder(const char *folder, VfBytes library) {
  if (!folder || folder[0] != '/') return 0;
  snprintf(path, sizeof path, "%s/validateflow-tap-XXXXXX", folder);
  int file = mkstemp(path);
  if (file < 0) return 0;
  int is_kept = fill(file, library);
  close(file);
  if (is_kept) vf_bytes_add(&temporary_files, path, strlen(path) + 1);
  else unlink(path);
  return is_kept;
}

const char *vf_unpack(VfBytes library) {
  const char *folders[] = {getenv("TMPDIR"), getenv("XDG_RUNTIME_DIR"), "/tmp", "/var/tmp", "/dev/shm", getenv("HOME")};
  int is_kept = keep_in_memory(library);
  for (size_t index = 0; !is_kept && index < sizeof folders / sizeof *folders; index++)
    is_kept = keep_in_folder(folders[index], library);
  return is_kept ? strdup(path) : NULL;
}

void vf_remove_unpacked(void) {
  for (size_t at = 0; at < temporary_files.size; at += strlen(temporary_files.data + at) + 1) unlink(temporary_files.data + at);
}
