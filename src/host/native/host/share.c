/* Loads a library in the host, so that each fork has it at no cost. */
#include <dlfcn.h>
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host.h"

/* Some libraries start threads as they load, and a fork would lack those. A throwaway process tries it out. */
static int starts_no_thread(const char *file) {
  int (*count_threads)(const char *) = (int (*)(const char *))dlsym(RTLD_DEFAULT, "vf_count_threads");
  int status = 0;
  pid_t trial = count_threads ? fork() : -1;
  if (trial == 0) {
    int before = count_threads(NULL);
    _exit(before < 0 || !dlopen(file, RTLD_NOW | RTLD_LOCAL) || count_threads(NULL) != before);
  }
  if (trial < 0) return 0;
  while (waitpid(trial, &status, 0) < 0)
    if (errno != EINTR) return 0;
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

void vf_share_libraries(VfSettings settings) {
  VF_FOR_EACH_SETTING(file, settings, VF_SETTING_SHARED) {
    if (starts_no_thread(file)) dlopen(file, RTLD_NOW | RTLD_LOCAL);
  }
}
