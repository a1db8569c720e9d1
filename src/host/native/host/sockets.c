/* Lets a test make receiving from a socket fail. Only the program itself can take the place of a function of the
 * C library for every plugin, so this is here and not in the tap. */
#ifdef __linux__
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>
#include <sys/socket.h>

/* Gives the errno that receiving from this socket must fail with, or 0. The tap finds it by name, and sets it. */
int (*_Atomic vf_receive_hook)(int socket);

static int must_fail(int socket) {
  int (*hook)(int) = atomic_load(&vf_receive_hook);
  int error = hook ? hook(socket) : 0;
  if (error) errno = error;
  return error;
}

#define FAIL_OR_CALL(name, socket, ...)                          \
  static __typeof__(name) *_Atomic real;                         \
  if (must_fail(socket)) return -1;                              \
  if (!real) real = (__typeof__(name) *)dlsym(RTLD_NEXT, #name); \
  return real(socket, __VA_ARGS__)

ssize_t recv(int socket, void *bytes, size_t size, int flags) {
  FAIL_OR_CALL(recv, socket, bytes, size, flags);
}

ssize_t recvfrom(int socket, void *bytes, size_t size, int flags, struct sockaddr *sender, socklen_t *sender_size) {
  FAIL_OR_CALL(recvfrom, socket, bytes, size, flags, sender, sender_size);
}

ssize_t recvmsg(int socket, struct msghdr *message, int flags) {
  FAIL_OR_CALL(recvmsg, socket, message, flags);
}
#endif
