/* The host starts the processes of tests, and passes bytes between them and Node. It has one thread, so that it
 * can fork, and never blocks, so that it can always end them. */
#ifndef VF_HOST_H
#define VF_HOST_H

#include <sys/types.h>

#include "../bytes.h"
#include "../wire.h"

enum { VF_COMMAND_SOCKET, VF_STDOUT_PIPE, VF_STDERR_PIPE, VF_RING_SOCKET, VF_CHANNELS };

typedef struct VfPeer {
  struct VfPeer *next;
  uint32_t id;
  pid_t pid; /* 0 where it is the host's parent, after VF_FRAME_BECOME, or a guest. */
  int has_exited;
  int is_guest;      /* A process of a traced program. */
  int has_door;      /* A traced program. The door takes the place of its ring's socket. */
  VfBytes visitors;  /* The sockets of those that have knocked, and wait to be admitted. */
  int channels[VF_CHANNELS]; /* -1 once closed. */
  VfRing *ring;              /* NULL for a program. */
  VfBytes unsent;
} VfPeer;

typedef struct {
  const char *texts;
  size_t size;
} VfSettings;

/* Gives `value` each setting that is led by `letter`. */
#define VF_FOR_EACH_SETTING(value, settings, letter)                                                             \
  for (const char *value = (settings).texts + 1; value <= (settings).texts + (settings).size; value += strlen(value) + 2) \
    if (value[-1] == (letter))

/* main.c */
extern int vf_input, vf_output;
void vf_send(uint32_t kind, uint32_t peer, const void *bytes, size_t size);
int vf_own(int descriptor);
void vf_leave_host(void);

/* peers.c */
extern VfPeer *vf_peers;
VfPeer *vf_add_peer(uint32_t id);
/* Tells Node that it did not start, for the cause in errno, and forgets it. */
void vf_refuse_peer(VfPeer *peer);
void vf_start_peer(uint32_t kind, uint32_t id, VfSettings settings);
void vf_end_peer(VfPeer *peer);
void vf_look_for_exit(VfPeer *peer);

/* relay.c */
int vf_relay_records(VfPeer *peer, int wake);
int vf_relay_channel(VfPeer *peer, int channel);
void vf_relay_commands(VfPeer *peer);

/* unpack.c. Returns a path that any process of this user can load while the host lives, or NULL. */
const char *vf_unpack(VfBytes library);
extern const char vf_unpack_fault[];
void vf_remove_unpacked(void);

/* own-tap.c. Where the path `vf_own_tap` is NULL, `vf_own_tap_fault` says why. */
extern const char *vf_own_tap, *vf_own_tap_fault;
void vf_unpack_own_tap(const char *program);

/* tracing.c */
int vf_open_door(VfPeer *program);
/* In the program's process: puts the tap and the door in its environment. Returns NULL, or why it cannot. */
const char *vf_show_door(VfSettings settings);
/* Returns whether anyone was there. */
int vf_answer_door(VfPeer *program);
void vf_admit(uint32_t id, VfSettings settings);

/* start.c. On a failure, each writes its refusal to `complaints` and ends the process. */
VfServeFunction *vf_load_gstreamer(VfSettings settings, int complaints);
void vf_execute(VfSettings settings, int complaints);

/* share.c. A library that cannot be shared is left for each fork to load. */
void vf_share_libraries(VfSettings settings);

#endif
