/* Runs calls that can block on threads of our own. libuv's pool has four threads, and koffi gives them small
 * stacks: a few waiting calls would stop all file access, and an encoder could overflow the stack. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "queue.h"

enum { ARGUMENT_COUNT = 6 };

/* 64-bit platforms pass integers and pointers alike, and a function ignores arguments beyond its own. */
typedef uint64_t (*Function)(uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t);

typedef struct {
  VfJob job;
  VfReceiver receiver;
  Function function;
  uint64_t arguments[ARGUMENT_COUNT];
} Call;

static void run_call(VfJob *job) {
  Call *call = (Call *)job;
  uint64_t *a = call->arguments;
  uint64_t result = call->function(a[0], a[1], a[2], a[3], a[4], a[5]);
  vf_record_value(call->receiver, VF_RECORD_VALUE, result, NULL, VF_PROMPT);
  g_free(call);
}

VF_EXPORT void vf_call(VfQueue *queue, uint32_t receiver, Function function, const uint64_t *arguments) {
  Call *call = g_malloc(sizeof *call);
  *call = (Call){.job = {run_call}, .receiver = {queue, receiver}, .function = function};
  memcpy(call->arguments, arguments, sizeof call->arguments);
  vf_job_start(queue, &call->job);
}

/* Waits until the other end of a pipe is closed, then ends this process and all that it started. In C,
 * because it must also work when JavaScript hangs. */
VF_EXPORT void vf_exit_on_hangup(int descriptor) {
  char byte;
  for (;;) {
    long count = read(descriptor, &byte, 1);
    if (count == 0 || (count < 0 && errno != EINTR)) break;
  }
#ifndef _WIN32
  kill(-getpid(), SIGKILL);
#endif
  _exit(1);
}
