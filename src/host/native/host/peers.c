/* The life of a peer: forked, seen to exit, ended. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "host.h"

VfPeer *vf_peers;

static void forget(VfPeer *peer) {
  VfPeer **link = &vf_peers;
  while (*link != peer) link = &(*link)->next;
  *link = peer->next;
  for (int channel = 0; channel < VF_CHANNELS; channel++)
    if (peer->channels[channel] >= 0) close(peer->channels[channel]);
  if (peer->ring) munmap(peer->ring, sizeof *peer->ring);
  for (size_t at = 0; at < peer->visitors.size; at += sizeof(int)) close(*(int *)(void *)(peer->visitors.data + at));
  free(peer->visitors.data);
  free(peer->unsent.data);
  free(peer);
}

/* `far` gets the peer's own ends. */
static int connect_peer(VfPeer *peer, uint32_t kind, int *far) {
  for (int channel = 0; channel < VF_CHANNELS; channel++) far[channel] = -1;
  for (int channel = 0, ends[2]; channel < VF_CHANNELS; channel++) {
    int is_output = channel == VF_STDOUT_PIPE || channel == VF_STDERR_PIPE;
    if (is_output && kind == VF_FRAME_BECOME) continue;
    if ((is_output ? pipe(ends) : socketpair(AF_UNIX, SOCK_STREAM, 0, ends)) != 0) return 0;
    peer->channels[channel] = vf_own(ends[0]);
    fcntl(far[channel] = ends[1], F_SETFD, FD_CLOEXEC);
  }
  if (kind == VF_FRAME_SPAWN) return 1;
  void *ring = mmap(NULL, sizeof *peer->ring, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return ring != MAP_FAILED && (peer->ring = ring);
}

static _Noreturn void run_as_peer(VfPeer *peer, uint32_t kind, const int *far, VfSettings settings) {
  VfRing *ring = peer->ring;
  peer->ring = NULL;
  while (vf_peers) forget(vf_peers);
  vf_leave_host();
  if (kind != VF_FRAME_BECOME) {
    setsid();
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    dup2(far[VF_STDOUT_PIPE], STDOUT_FILENO), close(far[VF_STDOUT_PIPE]);
    dup2(far[VF_STDERR_PIPE], STDERR_FILENO), close(far[VF_STDERR_PIPE]);
  }
  if (kind == VF_FRAME_SPAWN) vf_execute(settings, far[VF_COMMAND_SOCKET]);
  else vf_load_gstreamer(settings, far[VF_COMMAND_SOCKET])(ring, far[VF_RING_SOCKET], far[VF_COMMAND_SOCKET]);
  _exit(127);
}

VfPeer *vf_add_peer(uint32_t id) {
  VfPeer *peer = calloc(1, sizeof *peer);
  if (!peer) abort();
  for (int channel = 0; channel < VF_CHANNELS; channel++) peer->channels[channel] = -1;
  peer->id = id;
  peer->next = vf_peers;
  return vf_peers = peer;
}

void vf_refuse_peer(VfPeer *peer) {
  char cause[200];
  VfExit failure = {127, 0};
  vf_send(VF_FRAME_REFUSAL, peer->id, cause, (size_t)snprintf(cause, sizeof cause, "-%.190s", strerror(errno)));
  vf_send(VF_FRAME_EXIT, peer->id, &failure, sizeof failure);
  forget(peer);
}

void vf_start_peer(uint32_t kind, uint32_t id, VfSettings settings) {
  int far[VF_CHANNELS];
  VfPeer *peer = vf_add_peer(id);
  int is_connected = connect_peer(peer, kind, far);
  VF_FOR_EACH_SETTING(tracing, settings, VF_SETTING_TRACING) is_connected = is_connected && vf_open_door(peer);
  fflush(NULL);
  pid_t child = is_connected ? fork() : -1;
  if (kind == VF_FRAME_BECOME ? child > 0 : child == 0) run_as_peer(peer, kind, far, settings);
  peer->pid = child;
  if (child < 0) vf_refuse_peer(peer);
  for (int channel = 0; channel < VF_CHANNELS; channel++)
    if (far[channel] >= 0) close(far[channel]);
}

void vf_end_peer(VfPeer *peer) {
  if (peer->pid) {
    /* The peer first: it may not have made its process group yet. */
    kill(peer->pid, SIGKILL);
    kill(-peer->pid, SIGKILL);
    while (waitpid(peer->pid, NULL, 0) < 0 && errno == EINTR) {
    }
  }
  forget(peer);
}

/* The peer is not reaped until it is ended, so that the number of its process group stays its own. */
void vf_look_for_exit(VfPeer *peer) {
  enum { MOST_READS = 32 };
  siginfo_t status;
  memset(&status, 0, sizeof status);
  if (peer->has_exited) return;
  if (peer->pid) waitid(P_PID, (id_t)peer->pid, &status, WEXITED | WNOHANG | WNOWAIT);
  if (peer->pid ? status.si_pid == 0 : peer->channels[VF_RING_SOCKET] >= 0) return;
  vf_relay_records(peer, VF_WAKE_NEVER);
  for (VfPeer *other = vf_peers; other && peer->has_door; other = other->next) vf_relay_records(other, VF_WAKE_NEVER);
  /* Something that the peer started may go on printing for ever. */
  for (int channel = 0; channel < VF_CHANNELS; channel++)
    for (int reads = 0; reads < MOST_READS && vf_relay_channel(peer, channel); reads++) {
    }
  peer->has_exited = 1;
  VfExit ending = status.si_code == CLD_EXITED ? (VfExit){status.si_status, 0} : (VfExit){0, status.si_status};
  /* How the host's parent ended is for Node to see. Of a guest, only its own parent learns more than that it did. */
  if (peer->pid || peer->is_guest) vf_send(VF_FRAME_EXIT, peer->id, &ending, sizeof ending);
}
