/* Loads a library in the host, so that each fork has it at no cost. */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host.h"

static int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

/* A signal that this process gets meanwhile reaches the heir, through the pipe that they share. */
static _Noreturn void end_with(pid_t heir) {
  int status = wait_for(heir);
  if (WIFSIGNALED(status)) signal(WTERMSIG(status), SIG_DFL), raise(WTERMSIG(status));
  _exit(WEXITSTATUS(status));
}

/* Some libraries start threads as they load, and a fork would lack those. So a copy of the host loads it. If that stays
 * one thread, it goes on as the host. If not, it ends and the first goes on. */
static void share(const char *file) {
  int (*count_threads)(const char *) = (int (*)(const char *))dlsym(RTLD_DEFAULT, "vf_count_threads");
  int verdict[2];
  char byte = 0;
  if (!count_threads || pipe(verdict) != 0) return;
  unsigned deadline = alarm(0);
  pid_t heir = fork();
  if (heir == 0) {
    int before = count_threads(NULL);
    if (before < 0 || !dlopen(file, RTLD_NOW | RTLD_LOCAL) || count_threads(NULL) != before) _exit(1);
    if (write(verdict[1], &byte, 1) != 1) _exit(1);
  }
  close(verdict[1]);
  if (heir > 0 && read(verdict[0], &byte, 1) == 1) end_with(heir);
  if (heir > 0) wait_for(heir);
  close(verdict[0]);
  alarm(deadline);
}

/* Peers are children of this process, so a copy could not wait for them. */
void vf_share_libraries(VfSettings settings) {
  VF_FOR_EACH_SETTING(file, settings, VF_SETTING_SHARED) {
    if (!vf_peers) share(file);
  }
}
