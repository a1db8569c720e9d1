/* Counts down the receives that must fail. ../host/sockets.c asks before each one. */
#include <dlfcn.h>
#include <netinet/in.h>
#include <pthread.h>
#include <sys/socket.h>

#include "queue.h"

typedef struct Fault {
  struct Fault *next;
  uint32_t receiver;
  int port, error, times_left;
} Fault;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Fault *faults;

/* Of one end of the socket, or -1. */
static int port_of(int socket, int is_peer) {
  union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
  } address = {0};
  socklen_t size = sizeof address;
  if ((is_peer ? getpeername : getsockname)(socket, &address.any, &size) != 0) return -1;
  int family = address.any.sa_family;
  return family == AF_INET ? ntohs(address.v4.sin_port) : family == AF_INET6 ? ntohs(address.v6.sin6_port) : -1;
}

static int error_for(int socket) {
  int own = port_of(socket, 0), peer = port_of(socket, 1);
  Fault taken = {0};
  pthread_mutex_lock(&lock);
  for (Fault *fault = faults; fault && !taken.error; fault = fault->next) {
    if (fault->times_left == 0 || (fault->port != own && fault->port != peer)) continue;
    fault->times_left--;
    taken = *fault;
  }
  pthread_mutex_unlock(&lock);
  if (taken.error && taken.times_left == 0) vf_record_value(taken.receiver, VF_RECORD_RESULT, 0, NULL, VF_PROMPT);
  return taken.error;
}

/* Writes a record at the last of the `times` failures. False in a program that is not the host. */
VF_EXPORT int vf_fail_receives(uint32_t receiver, int port, int error, int times) {
  int (*_Atomic *hook)(int) = dlsym(RTLD_DEFAULT, "vf_receive_hook");
  if (!hook) return 0;
  Fault *fault = g_malloc(sizeof *fault), **end = &faults;
  *fault = (Fault){NULL, receiver, port, error, times};
  pthread_mutex_lock(&lock);
  while (*end) end = &(*end)->next;
  *end = fault;
  pthread_mutex_unlock(&lock);
  atomic_store(hook, error_for);
  return 1;
}
