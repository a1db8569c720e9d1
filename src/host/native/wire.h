/* What Node, the host and a test's process say to each other. ../wire.ts is the other side of this file. */
#ifndef VF_WIRE_H
#define VF_WIRE_H

#include <stdatomic.h>
#include <stdint.h>

/* Between Node and the host: after one line of greeting each way, a VfFrame and then `size` bytes.
 * A peer is a process that the host started, under a number that Node chose. */
typedef struct {
  uint32_t size, kind, peer;
} VfFrame;

enum {
  /* To the host. The first four carry settings: texts that end in a zero, each led by a VF_SETTING letter. */
  VF_FRAME_PRELOAD, /* Start GStreamer in the host itself, so that later forks need not. */
  VF_FRAME_FORK,    /* Fork a process for a test. */
  VF_FRAME_BECOME,  /* Run a test in the very process that was started, where a debugger looks. */
  VF_FRAME_SPAWN,   /* Run a program. */
  VF_FRAME_END,     /* Kill a peer and all that it started, and forget it. */
  /* Both ways: the next bytes of a test's commands, or of its records. */
  VF_FRAME_DATA,
  /* From the host. */
  VF_FRAME_STDOUT,
  VF_FRAME_STDERR,
  VF_FRAME_REFUSAL, /* Why a peer could not start: the letter of the setting at fault, then the cause. */
  VF_FRAME_EXIT,    /* VfExit, after all that the peer has written. */
  VF_FRAME_TICK,    /* Time has passed: a reader that is blocked may look at its deadline. */
  VF_FRAME_KNOCK,   /* A process of this traced program has started GStreamer, and waits. */
  /* Node's answer: makes that process a peer. Its one argument is the number of the program. */
  VF_FRAME_ADMIT,
  /* To the host, with seconds in the place of `peer`: end then, unless another such frame has come. 0 is never. */
  VF_FRAME_DEADLINE,
};

enum {
  VF_SETTING_LIBRARY = 'L', /* A file to try as GStreamer. */
  VF_SETTING_TAP = 'T',     /* Without one, an exported host takes its own. */
  VF_SETTING_VARIABLE = 'V', /* NAME=value, or NAME to unset it. */
  VF_SETTING_ARGUMENT = 'A',
  VF_SETTING_FOLDER = 'F',
  VF_SETTING_SHARED = 'S', /* A further library for the host to preload. */
  VF_SETTING_TRACING = 'R', /* Puts the tap into a program. It has no value. */
  VF_SETTING_WARM_LIBRARY = 'W', /* A file to try as the library of the functions below. */
  VF_SETTING_WARM_CALL = 'C',    /* A function to call once GStreamer has started. A space and its text argument may follow. */
};

typedef struct {
  int32_t code, signal;
} VfExit;

/* The last bytes of an exported host. The tap lies before them. */
typedef struct {
  uint32_t size;
  char mark[8];
} VfTrailer;
#define VF_TRAILER_MARK "vf-tap-1"

enum { VF_RING_SIZE = 1 << 20 };

/* When the host wants to be woken by a byte on the ring's socket. */
enum { VF_WAKE_NEVER, VF_WAKE_IF_URGENT, VF_WAKE_ALWAYS };

/* A test writes its records to memory that it shares with the host, so they outlive it however it ends. */
typedef struct {
  _Alignas(64) _Atomic uint64_t written;
  _Alignas(64) _Atomic uint64_t taken;
  _Alignas(64) atomic_int wake;
  atomic_int wants_room; /* The writer waits for a byte on the socket. */
  _Alignas(64) uint8_t bytes[VF_RING_SIZE];
} VfRing;

/* The two functions of the tap that the host calls. The first returns NULL, or why GStreamer did not start. */
typedef const char *VfStartFunction(void);
typedef void VfServeFunction(VfRing *ring, int ring_socket, int command_socket);

#endif
