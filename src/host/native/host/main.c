/* The host's loop: frames from Node in, frames to Node out. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "host.h"

enum {
  /* Beyond this much unsent output, the peers are left to wait. */
  MOST_UNSENT = 1 << 17,
  BATCH_MILLISECONDS = 5,
  TICK_MILLISECONDS = 250,
};

static const char greeting[] = "validateflow-host " VF_VERSION;
static const int handled_signals[] = {SIGCHLD, SIGHUP, SIGINT, SIGTERM, SIGPIPE, SIGALRM};

int vf_input, vf_output;
static VfBytes received, unsent;
static int signal_pipe[2];

/* Keeps a descriptor from blocking, and from the programs that are started. */
int vf_own(int descriptor) {
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
  return descriptor;
}

void vf_send(uint32_t kind, uint32_t peer, const void *bytes, size_t size) {
  VfFrame frame = {(uint32_t)size, kind, peer};
  vf_bytes_add(&unsent, &frame, sizeof frame);
  vf_bytes_add(&unsent, bytes, size);
}

static void on_signal(int number) {
  int before = errno;
  char byte = (char)number;
  if (number != SIGPIPE && write(signal_pipe[1], &byte, 1) < 0) errno = before;
}

static void handle_signals(void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  for (size_t index = 0; index < sizeof handled_signals / sizeof *handled_signals; index++)
    sigaction(handled_signals[index], &action, NULL);
}

/* In a process that goes on as a peer. */
void vf_leave_host(void) {
  handle_signals(SIG_DFL);
  int descriptors[] = {vf_input, vf_output, signal_pipe[0], signal_pipe[1]};
  for (size_t index = 0; index < sizeof descriptors / sizeof *descriptors; index++) close(descriptors[index]);
}

static _Noreturn void end(int code) {
  while (vf_peers) vf_end_peer(vf_peers);
  vf_remove_unpacked();
  _exit(code);
}

static void obey(VfFrame frame, const char *body) {
  VfSettings settings = {body, frame.size};
  VfPeer *peer = vf_peers;
  while (peer && peer->id != frame.peer) peer = peer->next;
  if (frame.kind == VF_FRAME_PRELOAD) {
    vf_load_gstreamer(settings, STDERR_FILENO);
    vf_share_libraries(settings);
  } else if (frame.kind <= VF_FRAME_SPAWN) {
    vf_start_peer(frame.kind, frame.peer, settings);
  } else if (frame.kind == VF_FRAME_ADMIT) {
    vf_admit(frame.peer, settings);
  } else if (frame.kind == VF_FRAME_DEADLINE) {
    alarm(frame.peer);
  } else if (frame.kind > VF_FRAME_DATA) {
    fprintf(stderr, "The host got a frame of the unknown kind %u.\n", frame.kind);
    end(1);
  } else if (peer && frame.kind == VF_FRAME_END) {
    vf_end_peer(peer);
  } else if (peer) {
    vf_bytes_add(&peer->unsent, body, frame.size);
    vf_relay_commands(peer);
  }
}

/* False while Node's greeting is not whole. */
static int check_greeting(void) {
  static int is_checked;
  char *line_end = is_checked ? NULL : memchr(received.data, '\n', received.size);
  if (!line_end) return is_checked;
  *line_end = 0;
  if (strcmp(received.data, greeting) != 0) {
    fprintf(stderr, "This is %s. It only works with the validateflow that exported it.\n", greeting);
    end(1);
  }
  vf_bytes_drop(&received, (size_t)(line_end + 1 - received.data));
  return is_checked = 1;
}

static void receive(void) {
  enum { PORTION = 1 << 16 };
  ssize_t count = read(vf_input, vf_bytes_reserve(&received, PORTION), PORTION);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) end(0);
  received.size += count > 0 ? (size_t)count : 0;
  if (!check_greeting()) return;
  size_t at = 0;
  for (VfFrame frame; received.size - at >= sizeof frame; at += sizeof frame + frame.size) {
    memcpy(&frame, received.data + at, sizeof frame);
    if (received.size - at - sizeof frame < frame.size) break;
    obey(frame, received.data + at + sizeof frame);
  }
  vf_bytes_drop(&received, at);
}

static void flush(void) {
  ssize_t count = unsent.size > 0 ? write(vf_output, unsent.data, unsent.size) : 0;
  if (count < 0 && errno != EAGAIN && errno != EINTR) end(0);
  if (count > 0) vf_bytes_drop(&unsent, (size_t)count);
}

static void take_signals(void) {
  for (char number; read(signal_pipe[0], &number, 1) == 1;)
    if (number != SIGCHLD) end(128 + number);
  for (VfPeer *peer = vf_peers; peer; peer = peer->next) vf_look_for_exit(peer);
}

static void tick(void) {
  static int64_t last;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  int64_t now = (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
  if (!vf_peers || unsent.size > 0 || !last) last = now;
  if (now - last < TICK_MILLISECONDS) return;
  last = now;
  vf_send(VF_FRAME_TICK, 0, NULL, 0);
}

static void watch(VfBytes *watched, int descriptor, int events) {
  struct pollfd entry = {events ? descriptor : -1, (short)events, 0};
  vf_bytes_add(watched, &entry, sizeof entry);
}

/* One round of the loop. Returns whether it lasted until its timeout. */
static int turn(int was_quiet) {
  static VfBytes watched;
  int timeout = vf_peers ? TICK_MILLISECONDS : -1;
  flush();
  /* A busy peer is looked at every few milliseconds, which spares it a system call for each record. */
  for (VfPeer *peer = vf_peers; peer && unsent.size < MOST_UNSENT; peer = peer->next) {
    if (vf_relay_records(peer, was_quiet ? VF_WAKE_ALWAYS : VF_WAKE_IF_URGENT) || !was_quiet) timeout = BATCH_MILLISECONDS;
  }
  int was_full = unsent.size >= MOST_UNSENT;
  tick();
  flush();
  int has_room = unsent.size < MOST_UNSENT;
  if (was_full && has_room) timeout = 0;
  if (vf_peers && !vf_peers->pid && !vf_peers->is_guest && vf_peers->has_exited && unsent.size == 0) end(0);

  watched.size = 0;
  watch(&watched, vf_input, POLLIN);
  watch(&watched, signal_pipe[0], POLLIN);
  watch(&watched, vf_output, unsent.size > 0 ? POLLOUT : 0);
  for (VfPeer *peer = vf_peers; peer; peer = peer->next) {
    for (int channel = 0; channel < VF_CHANNELS; channel++) {
      int writes = channel == VF_COMMAND_SOCKET && peer->unsent.size > 0;
      watch(&watched, peer->channels[channel], (has_room ? POLLIN : 0) | (writes ? POLLOUT : 0));
    }
  }
  struct pollfd *entries = (struct pollfd *)(void *)watched.data, *entry = entries + 3;
  int ready = poll(entries, watched.size / sizeof *entries, timeout);
  if (ready <= 0) return ready == 0 && timeout != 0;
  for (VfPeer *peer = vf_peers; peer; peer = peer->next) {
    for (int channel = 0; channel < VF_CHANNELS; channel++, entry++) {
      if (entry->revents & POLLOUT) vf_relay_commands(peer);
      if (entry->revents & ~POLLOUT) vf_relay_channel(peer, channel);
    }
    if (!peer->pid) vf_look_for_exit(peer);
  }
  if (entries[1].revents) take_signals();
  if (entries[0].revents) receive();
  return 0;
}

int main(int count, char **arguments) {
  /* A debugger around the host prints to standard output, so the frames may come on 3 and leave on 4. */
  int first = count > 1 && strcmp(arguments[1], "--descriptors-3-4") == 0 ? 3 : 0;
  if (isatty(first)) {
    fprintf(stderr, "This is %s. Start it with: validateflow run --host COMMAND\n", greeting);
    return 2;
  }
  vf_input = vf_own(fcntl(first, F_DUPFD, 10));
  vf_output = vf_own(fcntl(first + 1, F_DUPFD, 10));
  /* Elements print, and must not reach the frames. */
  int nothing = open("/dev/null", O_RDONLY);
  if (vf_input < 0 || vf_output < 0 || pipe(signal_pipe) != 0) {
    perror("The host cannot open its descriptors");
    return 1;
  }
  if (first) close(first), close(first + 1);
  else dup2(STDERR_FILENO, STDOUT_FILENO);
  if (nothing >= 0) dup2(nothing, STDIN_FILENO), close(nothing);
  vf_own(signal_pipe[0]), vf_own(signal_pipe[1]);
  handle_signals(on_signal);
  vf_unpack_own_tap(arguments[0]);

  struct utsname system;
  uname(&system);
  const char *parts[] = {"\n", greeting, " ", system.sysname, " ", system.machine, "\n"};
  for (size_t index = 0; index < sizeof parts / sizeof *parts; index++)
    vf_bytes_add(&unsent, parts[index], strlen(parts[index]));
  for (int was_quiet = 0;;) was_quiet = turn(was_quiet);
}
