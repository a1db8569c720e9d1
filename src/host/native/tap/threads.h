/* Which thread a piece of work runs on. */
#ifndef VF_THREADS_H
#define VF_THREADS_H

#include <stdint.h>

/* `run` frees the job. */
typedef struct VfJob {
  void (*run)(struct VfJob *job);
  struct VfJob *next;
} VfJob;

/* `thread` is one of VF_THREAD, or the number of a hold. */
void vf_job_start(VfJob *job, uint32_t thread);
_Noreturn void vf_run_main_thread(void);
/* Where the real main thread and its context are a program's: starts a thread that takes the calls for it. */
void vf_start_own_main_thread(void);
/* Whether the tap started this thread. */
int vf_is_own_thread(void);

/* Marks the thread that reads commands. It can never be held, since it would have to release itself. */
void vf_never_hold(void);
/* Returns the number of a new hold on this thread, or 0 if it cannot be held. */
uint32_t vf_hold_prepare(void);
/* Runs the jobs of this thread until the hold is released. */
void vf_hold_wait(uint32_t hold);

/* The host is gone: ends this process and all that it started. */
_Noreturn void vf_abandon(void);

/* Of the other threads of this process, those in one of `states`, or all for NULL. -1 where the system does not tell. */
int vf_count_threads(const char *states);

#endif
