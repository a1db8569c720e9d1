/* Brings the tap into a program as a tracer. The host carries this library, and names it in LD_PRELOAD.
 *
 * GST_PLUGIN_PATH and GST_TRACERS would not do: programs and their scripts set those themselves, a device may have
 * registry updates switched off, and every run would rewrite the user's registry. So this only waits until GStreamer
 * asks GLib for GST_TRACERS. It is loaded into shells too, and so needs nothing but the C library. */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "door.h"

/* Makes its functions global, where the tap looks for them: the program may have loaded it with RTLD_LOCAL. */
static int share_if_gstreamer(void *code) {
  Dl_info asker, owner;
  void *library = dladdr(code, &asker) ? dlopen(asker.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (!library) return 0;
  void *known = dlsym(library, "gst_tracer_register");
  int is_gstreamer = known && dladdr(known, &owner) && owner.dli_fbase == asker.dli_fbase;
  dlclose(library);
  return is_gstreamer && dlopen(asker.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
}

static const char *add_tracer(const char *file, const char *others) {
  void *tap = dlopen(file, RTLD_LAZY | RTLD_GLOBAL);
  VfAddTracerFunction *add = tap ? (VfAddTracerFunction *)dlsym(tap, "vf_add_tracer") : NULL;
  if (add) return add(others);
  /* To go on would leave a pipeline unchecked. */
  fprintf(stderr, "validateflow cannot load its tap into this program: %s\n", dlerror());
  _Exit(127);
}

const char *g_getenv(const char *name) {
  if (!name) return NULL;
  const char *value = getenv(name), *tap = strcmp(name, "GST_TRACERS") == 0 ? getenv(VF_TAP_VARIABLE) : NULL;
  if (!tap || strcmp(program_invocation_short_name, "gst-plugin-scanner") == 0) return value;
  return share_if_gstreamer(__builtin_return_address(0)) ? add_tracer(tap, value) : value;
}
