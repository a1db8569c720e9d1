/* Runs a program with the tap in it. Each of its processes that starts GStreamer becomes a peer: a guest. */
#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <unistd.h>

#include "host.h"

#ifdef __linux__
#include <sys/mman.h>
#include <sys/syscall.h>

#include "../door.h"

__asm__(".pushsection .rodata\nvf_loader_start: .incbin \"loader.so\"\nvf_loader_end:\n.popsection");
extern char vf_loader_start[] __attribute__((visibility("hidden"))), vf_loader_end[] __attribute__((visibility("hidden")));

static const char *loader;
/* Of the door that was opened last. The system chooses its name. */
static struct sockaddr_un address;

int vf_open_door(VfPeer *program) {
  if (!loader) loader = vf_unpack((VfBytes){vf_loader_start, (size_t)(vf_loader_end - vf_loader_start), 0});
  close(program->channels[VF_RING_SOCKET]);
  int door = program->channels[VF_RING_SOCKET] = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  socklen_t size = sizeof address;
  address = (struct sockaddr_un){.sun_family = AF_UNIX};
  program->has_door = 1;
  return door >= 0 && bind(door, (struct sockaddr *)&address, sizeof address.sun_family) == 0 && listen(door, SOMAXCONN) == 0 &&
         getsockname(door, (struct sockaddr *)&address, &size) == 0;
}

static void append_to_variable(const char *name, const char *item) {
  char *list;
  const char *before = getenv(name);
  if (asprintf(&list, "%s%s%s", before ? before : "", before && *before ? ":" : "", item) < 0) abort();
  setenv(name, list, 1);
  free(list);
}

const char *vf_show_door(VfSettings settings) {
  const char *tap = vf_own_tap;
  VF_FOR_EACH_SETTING(file, settings, VF_SETTING_TAP) tap = file;
  if (!tap) return vf_own_tap_fault;
  if (!loader) return vf_unpack_fault;
  setenv(VF_TAP_VARIABLE, tap, 1);
  setenv(VF_DOOR_VARIABLE, address.sun_path + 1, 1);
  append_to_variable("LD_PRELOAD", loader);
  /* A program with AddressSanitizer would otherwise refuse to run behind the loader. */
  append_to_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
  return NULL;
}

int vf_answer_door(VfPeer *program) {
  int visitor = accept(program->channels[VF_RING_SOCKET], NULL, NULL);
  if (visitor < 0) return 0;
  if (!vf_is_same_user(visitor)) return close(visitor), 1;
  vf_own(visitor);
  vf_bytes_add(&program->visitors, &visitor, sizeof visitor);
  vf_send(VF_FRAME_KNOCK, program->id, NULL, 0);
  return 1;
}

void vf_admit(uint32_t id, VfSettings settings) {
  VfPeer *program = vf_peers;
  VF_FOR_EACH_SETTING(number, settings, VF_SETTING_ARGUMENT) {
    uint32_t wanted = 0;
    for (const char *digit = number; *digit; digit++) wanted = 10 * wanted + (uint32_t)(*digit - '0');
    while (program && program->id != wanted) program = program->next;
  }
  VfPeer *guest = vf_add_peer(id);
  guest->is_guest = 1;
  if (!program || program->visitors.size == 0) return vf_refuse_peer(guest);
  memcpy(&guest->channels[VF_COMMAND_SOCKET], program->visitors.data, sizeof(int));
  vf_bytes_drop(&program->visitors, sizeof(int));

  VfHandover handover;
  int *handed = vf_prepare_handover(&handover), ends[2] = {-1, -1};
  int file = handed[VF_RING_FILE] = (int)syscall(SYS_memfd_create, "validateflow-ring", 0);
  int is_ready = file >= 0 && ftruncate(file, sizeof(VfRing)) == 0 && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0;
  void *ring = is_ready ? mmap(NULL, sizeof(VfRing), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : MAP_FAILED;
  guest->channels[VF_RING_SOCKET] = is_ready ? vf_own(ends[0]) : -1;
  handed[VF_RING_END] = ends[1];
  if (ring == MAP_FAILED) {
    vf_refuse_peer(guest);
  } else {
    guest->ring = ring;
    /* If it has died meanwhile, the ring's socket says so. */
    sendmsg(guest->channels[VF_COMMAND_SOCKET], &handover.message, 0);
  }
  close(file);
  close(ends[1]);
}

#else

int vf_open_door(VfPeer *program) {
  return program != NULL;
}

const char *vf_show_door(VfSettings settings) {
  (void)settings;
  return "applications can only be tested on Linux";
}

int vf_answer_door(VfPeer *program) {
  return program == NULL;
}

void vf_admit(uint32_t id, VfSettings settings) {
  (void)id, (void)settings;
}

#endif
