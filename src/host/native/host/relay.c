/* Passes the bytes of one peer on. None of them is looked at. */
#include <errno.h>
#include <unistd.h>

#include "host.h"

/* Returns whether there were any. `wake` says which later records should wake the host. */
int vf_relay_records(VfPeer *peer, int wake) {
  VfRing *ring = peer->ring;
  if (!ring || peer->has_exited) return 0;
  atomic_store(&ring->wake, wake);
  uint64_t taken = atomic_load(&ring->taken), written = atomic_load(&ring->written);
  /* More than fits means that a wild write hit the ring. Node then finds the records malformed. */
  size_t size = written - taken < VF_RING_SIZE ? written - taken : VF_RING_SIZE;
  if (size == 0) return 0;
  size_t start = taken % VF_RING_SIZE, first = size < VF_RING_SIZE - start ? size : VF_RING_SIZE - start;
  vf_send(VF_FRAME_DATA, peer->id, ring->bytes + start, first);
  if (first < size) vf_send(VF_FRAME_DATA, peer->id, ring->bytes, size - first);
  atomic_store(&ring->taken, written);
  if (atomic_exchange(&ring->wants_room, 0) && write(peer->channels[VF_RING_SOCKET], "", 1) < 0) return 1;
  return 1;
}

/* Returns whether there was anything to read. */
int vf_relay_channel(VfPeer *peer, int channel) {
  static const uint32_t kinds[] = {VF_FRAME_REFUSAL, VF_FRAME_STDOUT, VF_FRAME_STDERR};
  static char bytes[1 << 16];
  if (peer->channels[channel] < 0) return 0;
  if (peer->has_door && channel == VF_RING_SOCKET) return vf_answer_door(peer);
  ssize_t count = read(peer->channels[channel], bytes, sizeof bytes);
  if (count > 0 && channel != VF_RING_SOCKET) vf_send(kinds[channel], peer->id, bytes, (size_t)count);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
    close(peer->channels[channel]);
    peer->channels[channel] = -1;
  }
  return count > 0;
}

void vf_relay_commands(VfPeer *peer) {
  ssize_t count = write(peer->channels[VF_COMMAND_SOCKET], peer->unsent.data, peer->unsent.size);
  if (count >= 0) vf_bytes_drop(&peer->unsent, (size_t)count);
  else if (errno != EAGAIN && errno != EINTR) peer->unsent.size = 0;
}
