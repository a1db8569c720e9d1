/* GLib is built without ThreadSanitizer and locks with bare futexes, so the order that it imposes is invisible.
 * The linker sends the tap's calls here (--wrap), and each states the order that GLib promises, and no more. */
#include <sanitizer/tsan_interface.h>

#include "queue.h"

#define WRAP(result, name, ...)      \
  result __real_##name(__VA_ARGS__); \
  result __wrap_##name(__VA_ARGS__)

/* GStreamer has just loaded one of the pad functions that the tap stored with release order. */
WRAP(void *, g_object_get_qdata, VfGstPad *pad, uint32_t quark) {
  void *functions[] = {&pad->chainfunc, &pad->chainlistfunc, &pad->eventfunc, &pad->eventfullfunc, &pad->queryfunc};
  for (size_t index = 0; index < sizeof functions / sizeof *functions; index++) __tsan_acquire(functions[index]);
  return __real_g_object_get_qdata(pad, quark);
}

/* The sanitizer's own view of libc is off, since it would report every library. This restores it for the tap. */
void __tsan_read_range(void *address, long size);
void __tsan_write_range(void *address, long size);

WRAP(void *, memcpy, void *target, const void *source, size_t size) {
  __tsan_read_range((void *)source, size);
  __tsan_write_range(target, size);
  return __real_memcpy(target, source, size);
}
