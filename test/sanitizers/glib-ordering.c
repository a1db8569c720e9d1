/* GLib is built without ThreadSanitizer and locks with bare futexes, so the order that it imposes is invisible.
 * The linker sends the tap's calls here (--wrap), and each states the order that GLib promises, and no more. */
#include <sanitizer/tsan_interface.h>

#include "queue.h"

#define WRAP(result, name, ...)      \
  result __real_##name(__VA_ARGS__); \
  result __wrap_##name(__VA_ARGS__)

WRAP(void, g_mutex_lock, VfGMutex *mutex) {
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, VfGMutex *mutex) {
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

WRAP(void, g_cond_wait, VfGCond *cond, VfGMutex *mutex) {
  __tsan_release(mutex);
  __real_g_cond_wait(cond, mutex);
  __tsan_acquire(mutex);
}

WRAP(int, g_cond_wait_until, VfGCond *cond, VfGMutex *mutex, int64_t end_time) {
  __tsan_release(mutex);
  int was_signalled = __real_g_cond_wait_until(cond, mutex, end_time);
  __tsan_acquire(mutex);
  return was_signalled;
}

/* A job starts after it was pushed. The tap has one pool. */
static void (*run_job)(void *, void *);

static void run_pushed_job(void *job, void *data) {
  __tsan_acquire(job);
  run_job(job, data);
}

WRAP(void *, g_thread_pool_new, void (*run)(void *, void *), void *data, int threads, int exclusive, void *error) {
  run_job = run;
  return __real_g_thread_pool_new(run_pushed_job, data, threads, exclusive, error);
}

WRAP(int, g_thread_pool_push, void *pool, void *job, void *error) {
  __tsan_release(job);
  return __real_g_thread_pool_push(pool, job, error);
}

/* GStreamer has just loaded one of the pad functions that the tap stored with release order. */
WRAP(void *, g_object_get_qdata, VfGstPad *pad, uint32_t quark) {
  void *functions[] = {&pad->chainfunc, &pad->chainlistfunc, &pad->eventfunc, &pad->eventfullfunc, &pad->queryfunc};
  for (size_t index = 0; index < sizeof functions / sizeof *functions; index++) __tsan_acquire(functions[index]);
  return __real_g_object_get_qdata(pad, quark);
}

/* The sanitizer's own view of libc is off, since it would report every library. This restores it for the tap. */
void __tsan_read_range(const void *address, size_t size);
void __tsan_write_range(void *address, size_t size);

WRAP(void *, memcpy, void *target, const void *source, size_t size) {
  __tsan_read_range(source, size);
  __tsan_write_range(target, size);
  return __real_memcpy(target, source, size);
}
