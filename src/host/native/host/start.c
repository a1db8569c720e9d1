/* What a new peer turns into: a process with GStreamer and the tap, or another program. */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "host.h"

static _Noreturn void refuse(int complaints, int setting, const char *cause) {
  dprintf(complaints, "%c%s", setting, cause ? cause : "no reason given");
  _exit(127);
}

static void set_variables(VfSettings settings) {
  VF_FOR_EACH_SETTING(variable, settings, VF_SETTING_VARIABLE) {
    const char *equals = strchr(variable, '=');
    char *name = strndup(variable, equals ? (size_t)(equals - variable) : strlen(variable));
    if (equals) setenv(name, equals + 1, 1);
    else unsetenv(name);
    free(name);
  }
}

/* The tap links against nothing: it finds GStreamer's functions among the global symbols. */
static void *open_first(VfSettings settings, int setting, int complaints) {
  char cause[1000] = "";
  VF_FOR_EACH_SETTING(file, settings, setting) {
    void *library = dlopen(file, RTLD_LAZY | RTLD_GLOBAL);
    if (library) return library;
    if (!cause[0]) snprintf(cause, sizeof cause, "%s", dlerror());
  }
  if (setting != VF_SETTING_TAP || cause[0]) refuse(complaints, setting, cause);
  void *own_tap = vf_own_tap ? dlopen(vf_own_tap, RTLD_LAZY | RTLD_GLOBAL) : NULL;
  if (!own_tap) refuse(complaints, setting, vf_own_tap ? dlerror() : vf_own_tap_fault);
  return own_tap;
}

static void warm_up(VfSettings settings) {
  void *library = NULL;
  VF_FOR_EACH_SETTING(file, settings, VF_SETTING_WARM_LIBRARY) library = library ? library : dlopen(file, RTLD_LAZY | RTLD_GLOBAL);
  VF_FOR_EACH_SETTING(call, settings, VF_SETTING_WARM_CALL) {
    size_t length = strcspn(call, " ");
    char *name = strndup(call, length);
    void (*function)(const char *) = library ? (void (*)(const char *))dlsym(library, name) : NULL;
    if (function) function(call[length] ? call + length + 1 : NULL);
    free(name);
  }
}

VfServeFunction *vf_load_gstreamer(VfSettings settings, int complaints) {
  static VfServeFunction *serve;
  set_variables(settings);
  if (serve) return serve;
  open_first(settings, VF_SETTING_LIBRARY, complaints);
  void *tap = open_first(settings, VF_SETTING_TAP, complaints);
  VfStartFunction *start = (VfStartFunction *)dlsym(tap, "vf_start");
  const char *version = dlsym(tap, "vf_version");
  if (!start || !version || strcmp(version, VF_VERSION) != 0)
    refuse(complaints, VF_SETTING_TAP, "it is from another version of validateflow");
  const char *failure = start();
  if (failure) refuse(complaints, '-', failure);
  warm_up(settings);
  return serve = (VfServeFunction *)dlsym(tap, "vf_serve");
}

void vf_execute(VfSettings settings, int complaints) {
  VfBytes arguments = {0};
  const char *end = NULL;
  set_variables(settings);
  VF_FOR_EACH_SETTING(tracing, settings, VF_SETTING_TRACING) {
    const char *fault = vf_show_door(settings);
    if (fault) refuse(complaints, VF_SETTING_TRACING, fault);
  }
  VF_FOR_EACH_SETTING(folder, settings, VF_SETTING_FOLDER) {
    if (chdir(folder) != 0) refuse(complaints, VF_SETTING_FOLDER, strerror(errno));
  }
  VF_FOR_EACH_SETTING(argument, settings, VF_SETTING_ARGUMENT) vf_bytes_add(&arguments, &argument, sizeof argument);
  vf_bytes_add(&arguments, &end, sizeof end);
  char **list = (char **)(void *)arguments.data;
  execvp(list[0] ? list[0] : "", list);
  refuse(complaints, VF_SETTING_ARGUMENT, strerror(errno));
}
