/* Reads the commands of a test's process, and calls the functions that they name. */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "guest.h"
#include "threads.h"

enum { MOST_INTEGERS = 10, MOST_DOUBLES = 4 };

/* 64-bit platforms pass integers and pointers alike, and doubles apart from them. A function ignores arguments
 * beyond its own. So one prototype serves all, but for variadic functions and those that take a float or a struct. */
#define PARAMETERS \
  uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, double, double, double, double
#define ARGUMENTS(n, d) n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8], n[9], d[0], d[1], d[2], d[3]

typedef struct {
  VfJob job;
  VfCommand command;
  _Alignas(8) char body[];
} Call;

static size_t padded(size_t size) {
  return (size + 7) & ~(size_t)7;
}

#define FOR_EACH_ARGUMENT(argument, call)                                                    \
  for (VfArgument *argument = (void *)((call)->body + padded(strlen((call)->body) + 1));     \
       (char *)argument < (call)->body + (call)->command.size - sizeof(VfCommand);           \
       argument = (void *)((char *)(argument + 1) + padded(argument->size)))

static void answer(Call *call, uint64_t value) {
  const char *text = call->command.result >= VF_RESULT_TEXT && value ? (const char *)(uintptr_t)value : "";
  VfValueRecord record = {.value = value};
  size_t text_size = strlen(text), size = sizeof record + text_size;
  FOR_EACH_ARGUMENT(argument, call) size += argument->kind == VF_ARGUMENT_OUTPUT ? argument->size : 0;
  vf_record_begin(&record.header, sizeof record, size, VF_RECORD_RESULT, call->command.receiver, VF_PROMPT);
  FOR_EACH_ARGUMENT(argument, call) vf_record_put(argument + 1, argument->kind == VF_ARGUMENT_OUTPUT ? argument->size : 0);
  vf_record_put(text, text_size);
  vf_record_end();
}

static void run_call(VfJob *job) {
  Call *call = (Call *)job;
  uint64_t integers[MOST_INTEGERS] = {0}, *integer = integers, value;
  double doubles[MOST_DOUBLES] = {0}, *real = doubles;
  FOR_EACH_ARGUMENT(argument, call) {
    if (argument->kind == VF_ARGUMENT_DOUBLE) memcpy(real++, argument + 1, sizeof *real);
    else if (argument->kind == VF_ARGUMENT_INTEGER) memcpy(integer++, argument + 1, sizeof *integer);
    else *integer++ = (uintptr_t)(argument + 1);
  }
  void *function = dlsym(RTLD_DEFAULT, call->body);
  if (!function) {
    vf_record_value(call->command.receiver, VF_RECORD_UNKNOWN, 0, call->body, VF_PROMPT);
  } else {
    if (call->command.result == VF_RESULT_DOUBLE) {
      double result = ((double (*)(PARAMETERS))function)(ARGUMENTS(integers, doubles));
      memcpy(&value, &result, sizeof value);
    } else {
      value = ((uint64_t(*)(PARAMETERS))function)(ARGUMENTS(integers, doubles));
    }
    if (call->command.receiver) answer(call, value);
    if (call->command.result == VF_RESULT_NEW_TEXT) g_free((void *)(uintptr_t)value);
  }
  g_free(call);
}

static int command_socket;

/* Not through stdio, whose lock would keep `exit` waiting. */
static void read_exactly(void *target, size_t size) {
  static char block[1 << 16];
  static size_t start, end;
  for (size_t done = 0, count; done < size; done += count, start += count) {
    while (start == end) {
      ssize_t got = read(command_socket, block, sizeof block);
      if (got == 0 || (got < 0 && errno != EINTR)) vf_abandon();
      start = 0;
      end = got > 0 ? (size_t)got : 0;
    }
    count = size - done < end - start ? size - done : end - start;
    memcpy((char *)target + done, block + start, count);
  }
}

static void read_commands(VfJob *job) {
  (void)job;
  vf_never_hold();
  for (VfCommand command;;) {
    read_exactly(&command, sizeof command);
    Call *call = g_malloc(sizeof *call + command.size - sizeof command);
    *call = (Call){.job = {.run = run_call}, .command = command};
    read_exactly(call->body, command.size - sizeof command);
    vf_job_start(&call->job, command.thread);
  }
}

static int threads_before_start = -1;

VF_EXPORT const char vf_version[] = VF_VERSION;

VF_EXPORT const char *vf_start(void) {
  VfGError *error = NULL;
  threads_before_start = vf_count_threads(NULL);
  if (!gst_init_check(NULL, NULL, &error)) return error ? error->message : "no reason given";
  return NULL;
}

static void announce(void) {
  unsigned version[4];
  Dl_info library = {0};
  VfBytes json = {0};
  int can_fork = threads_before_start >= 0 && vf_count_threads(NULL) == threads_before_start;
  gst_version(&version[0], &version[1], &version[2], &version[3]);
  dladdr(dlsym(RTLD_DEFAULT, "gst_version"), &library);
  vf_json(&json, "{'version':[%u,%u,%u],'library':%s,'pid':%u,'canFork':%b}", version[0], version[1], version[2],
          library.dli_fname, (unsigned)getpid(), can_fork);
  vf_record_json(0, VF_RECORD_READY, &json, VF_PROMPT);
}

void vf_listen(VfRing *ring, int ring_socket, int commands) {
  static VfJob reader = {.run = read_commands};
  command_socket = commands;
  vf_queue_open(ring, ring_socket);
  announce();
  vf_job_start(&reader, VF_THREAD_OWN);
}

VF_EXPORT void vf_serve(VfRing *ring, int ring_socket, int commands) {
  vf_listen(ring, ring_socket, commands);
  vf_run_main_thread();
}

/* Its result is a mark among the records. */
VF_EXPORT void vf_nothing(void) {
}

VF_EXPORT void vf_copy(void *target, const void *source, size_t size) {
  memcpy(target, source, size);
}

/* Returns the pointer that is stored at `address`. */
VF_EXPORT void *vf_follow(void **address) {
  return *address;
}

VF_EXPORT void *vf_symbol(const char *name) {
  return dlsym(RTLD_DEFAULT, name);
}

/* Returns NULL, or the cause of the failure. */
VF_EXPORT const char *vf_open_library(const char *file) {
  return dlopen(file, RTLD_LAZY | RTLD_GLOBAL) ? NULL : dlerror();
}

/* Through `exit`, so that output is flushed, and coverage and leak checks write their reports. */
VF_EXPORT void vf_exit(void) {
  exit(0);
}
