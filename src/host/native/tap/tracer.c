/* The tap as a tracer plugin. It asks for no tracing hook: a single one makes GStreamer read the clock at every
 * reference and every push, which costs more than the whole tap. */
#include "guest.h"

int vf_is_guest;

#ifdef __linux__
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>

#include "../door.h"
#include "threads.h"

#define NAME "validateflow"

static pthread_mutex_t joining = PTHREAD_MUTEX_INITIALIZER;
static int commands = -1, ring_socket = -1;
static VfRing *ring;
static struct sockaddr_un door = {.sun_family = AF_UNIX};

/* To go on would leave a pipeline unchecked. */
static _Noreturn void give_up(const char *cause) {
  fprintf(stderr, "This program cannot reach validateflow: %s.\n", cause);
  _exit(127);
}

static void knock(void) {
  VfHandover handover;
  int *handed = vf_prepare_handover(&handover), status;
  socklen_t size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + strlen(door.sun_path + 1));
  commands = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  while ((status = connect(commands, (struct sockaddr *)&door, size)) < 0 && errno == EINTR) {
  }
  if (status < 0) give_up("the test is over, or the program is in a network namespace of its own");
  if (!vf_is_same_user(commands)) give_up("it runs as another user");
  while ((status = (int)recvmsg(commands, &handover.message, MSG_CMSG_CLOEXEC)) < 0 && errno == EINTR) {
  }
  if (status != 1 || handover.message.msg_controllen < sizeof handover.control) give_up("it was turned away");
  ring = mmap(NULL, sizeof *ring, PROT_READ | PROT_WRITE, MAP_SHARED, handed[VF_RING_FILE], 0);
  if (ring == MAP_FAILED) give_up(strerror(errno));
  close(handed[VF_RING_FILE]);
  ring_socket = handed[VF_RING_END];
}

void vf_join(void) {
  pthread_mutex_lock(&joining);
  if (!ring) {
    knock();
    /* The program's signals are for its own threads. New threads inherit this. */
    sigset_t blocked, before;
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    sigfillset(&blocked);
    for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) sigdelset(&blocked, faults[index]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    vf_start_own_main_thread();
    vf_listen(ring, ring_socket, commands);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    vf_record_value(VF_GUEST_RECEIVER, VF_RECORD_MESSAGE, 0, "{\"event\":\"joined\"}", VF_HELD);
  }
  pthread_mutex_unlock(&joining);
}

/* A child has none of the tap's threads, and must not keep its parent's sockets open. It joins when it has to. */
static void leave_parent(void) {
  joining = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  if (!ring) return;
  close(commands);
  close(ring_socket);
  munmap(ring, sizeof *ring);
  ring = NULL;
}

static void start_tracer(void *tracer, void *class) {
  (void)tracer, (void)class;
  const char *name = getenv(VF_DOOR_VARIABLE);
  if (vf_is_guest++) return;
  snprintf(door.sun_path + 1, sizeof door.sun_path - 1, "%s", name ? name : "");
  pthread_atfork(NULL, NULL, leave_parent);
  vf_follow_pipelines();
  vf_join();
}

static int start_plugin(void *plugin) {
  VfGTypeQuery parent;
  g_type_query(gst_tracer_get_type(), &parent);
  size_t type =
      g_type_register_static_simple(parent.type, "ValidateflowTracer", parent.class_size, NULL, parent.instance_size, start_tracer, 0);
  return gst_tracer_register(plugin, NAME, type);
}

/* Registers the plugin, in memory only. Returns the list of tracers with this one added. */
VF_EXPORT const char *vf_add_tracer(const char *others) {
  static char *list;
  if (list) return list;
  if (!gst_plugin_register_static(1, 0, NAME, "Records a program's pads for a test", start_plugin, VF_VERSION, "MIT/X11", NAME, NAME, NAME))
    give_up("GStreamer did not take its plugin");
  if (asprintf(&list, "%s%s" NAME, others ? others : "", others && *others ? ";" : "") < 0) abort();
  return list;
}

#else

void vf_join(void) {
}

#endif
