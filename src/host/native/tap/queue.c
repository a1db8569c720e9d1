#include "queue.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

#include "threads.h"

enum { WORTH_DELIVERING = VF_RING_SIZE / 8 };

static VfRing *ring;
static int ring_socket;

/* Guards the record that is being written. */
static pthread_mutex_t writing = PTHREAD_MUTEX_INITIALIZER;
static uint64_t end, known_taken;
static int is_urgent;
static uint32_t hold;

/* A lock of their own, since a writer that waits for room keeps its lock, and may be waiting for a gap. */
static pthread_mutex_t filling = PTHREAD_MUTEX_INITIALIZER;
static uint64_t gaps[VF_MOST_GAPS], finished;
static atomic_uint open_gaps; /* A bit for each. */

void vf_queue_open(VfRing *shared, int socket) {
  ring = shared;
  ring_socket = socket;
  /* A forked process starts over. */
  writing = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  end = known_taken = 0;
}

static void show_host(uint64_t written, int at_once) {
  atomic_store(&ring->written, written);
  int wake = atomic_load(&ring->wake);
  if (wake == VF_WAKE_NEVER) return;
  if (wake == VF_WAKE_IF_URGENT && !at_once && written - atomic_load(&ring->taken) < WORTH_DELIVERING) return;
  if (atomic_exchange(&ring->wake, VF_WAKE_NEVER) == VF_WAKE_NEVER) return;
  while (write(ring_socket, "", 1) < 0 && errno == EINTR) {
  }
}

/* With `filling` locked. */
static void show_up_to_gaps(unsigned open) {
  uint64_t written = finished;
  for (unsigned gap = 0; gap < VF_MOST_GAPS; gap++)
    if ((open & 1u << gap) && gaps[gap] < written) written = gaps[gap];
  show_host(written, 1);
}

static void publish(int at_once) {
  if (!atomic_load(&open_gaps)) return show_host(end, at_once);
  pthread_mutex_lock(&filling);
  finished = end;
  show_up_to_gaps(atomic_load(&open_gaps));
  pthread_mutex_unlock(&filling);
}

/* How many bytes fit, once that is at least `least`. */
static size_t room_for(size_t least) {
  while (VF_RING_SIZE - (end - known_taken) < least) {
    uint64_t taken = atomic_load(&ring->taken);
    if (taken == known_taken) {
      char byte;
      atomic_store(&ring->wants_room, 1);
      publish(1);
      if (atomic_load(&ring->taken) == taken && read(ring_socket, &byte, 1) == 0) vf_abandon();
    }
    known_taken = taken;
  }
  return VF_RING_SIZE - (end - known_taken);
}

static void copy_in(uint64_t position, const uint8_t *bytes, size_t size) {
  size_t start = position % VF_RING_SIZE, first = size < VF_RING_SIZE - start ? size : VF_RING_SIZE - start;
  memcpy(ring->bytes + start, bytes, first);
  if (first < size) memcpy(ring->bytes, bytes + first, size - first);
}

void vf_record_put(const void *bytes, size_t size) {
  for (size_t done = 0, count; done < size; done += count, end += count) {
    count = room_for(1);
    if (count > size - done) count = size - done;
    copy_in(end, (const uint8_t *)bytes + done, count);
  }
}

void vf_record_begin(VfHeader *head, size_t head_size, size_t size, uint32_t kind, uint32_t receiver, VfDelivery delivery) {
  *head = (VfHeader){(uint32_t)size, kind, receiver, delivery == VF_HELD ? vf_hold_prepare() : 0};
  pthread_mutex_lock(&writing);
  is_urgent = delivery != VF_BATCHED;
  hold = head->hold;
  vf_record_put(head, head_size);
}

void vf_record_end(void) {
  uint32_t own_hold = hold;
  publish(is_urgent);
  pthread_mutex_unlock(&writing);
  if (own_hold) vf_hold_wait(own_hold);
}

void vf_record_value(uint32_t receiver, uint32_t kind, uint64_t value, const char *text, VfDelivery delivery) {
  VfValueRecord record = {.value = value};
  size_t text_size = text ? strlen(text) : 0;
  vf_record_begin(&record.header, sizeof record, sizeof record + text_size, kind, receiver, delivery);
  vf_record_put(text, text_size);
  vf_record_end();
}

void vf_gap_open(unsigned gap, size_t size) {
  room_for(size);
  pthread_mutex_lock(&filling);
  finished = gaps[gap] = end;
  atomic_fetch_or(&open_gaps, 1u << gap);
  pthread_mutex_unlock(&filling);
  end += size;
}

void vf_gap_fill(unsigned gap, const void *bytes, size_t size) {
  pthread_mutex_lock(&filling);
  copy_in(gaps[gap], bytes, size);
  /* The bit is cleared last: a writer that finds none set publishes without this lock. */
  show_up_to_gaps(atomic_load(&open_gaps) & ~(1u << gap));
  atomic_fetch_and(&open_gaps, ~(1u << gap));
  pthread_mutex_unlock(&filling);
}
