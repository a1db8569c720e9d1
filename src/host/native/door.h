/* How a process of a traced program joins the host. It connects to the door, a local socket with no file, and is
 * handed the memory of a ring and that ring's socket. The connection then carries its commands. Only for Linux. */
#ifndef VF_DOOR_H
#define VF_DOOR_H

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* What the host puts in the program's environment: the name of the door, and the file of the tap. */
#define VF_DOOR_VARIABLE "VALIDATEFLOW_DOOR"
#define VF_TAP_VARIABLE "VALIDATEFLOW_GUEST_TAP"

/* The function of the tap that the loader calls. */
typedef const char *VfAddTracerFunction(const char *other_tracers);

enum { VF_RING_FILE, VF_RING_END, VF_HANDED };

/* A message of one byte that carries descriptors. */
typedef struct {
  struct msghdr message;
  struct iovec part;
  char byte;
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(VF_HANDED * sizeof(int))];
} VfHandover;

/* Returns where its descriptors are. */
static inline int *vf_prepare_handover(VfHandover *handover) {
  *handover = (VfHandover){.part = {&handover->byte, 1}};
  handover->message = (struct msghdr){
      .msg_iov = &handover->part, .msg_iovlen = 1, .msg_control = handover->control, .msg_controllen = sizeof handover->control};
  struct cmsghdr *header = (struct cmsghdr *)(void *)handover->control;
  *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(VF_HANDED * sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
  return (int *)(void *)CMSG_DATA(header);
}

/* A socket with no file has no permissions, so each end checks the other. */
static inline int vf_is_same_user(int socket) {
  struct ucred other;
  socklen_t size = sizeof other;
  return getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &other, &size) == 0 && other.uid == geteuid();
}

#endif
