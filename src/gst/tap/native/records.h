/* What the tap appends to its queue. record-layout.ts is the other side of this file.
 * Every record, and every part of one, starts at a multiple of 8 bytes. */
#ifndef VF_RECORDS_H
#define VF_RECORDS_H

#include <stdint.h>

#define VF_ALIGN(size) (((size) + 7) & ~(size_t)7)

enum {
  VF_RECORD_VALUE,   /* VfValueRecord: a marker, the result of a call, or a bus message */
  VF_RECORD_BUFFER,  /* VfBufferRecord, the content or its digest, then a VfMetaRecord for each meta */
  VF_RECORD_EVENT,   /* VfEventRecord, then a GstSegment or the text of the structure */
  VF_RECORD_LIST,    /* VfValueRecord: the length of a buffer list that was not opened */
  VF_RECORD_CHAINED, /* VfValueRecord: the flow return of a chain function */
  VF_RECORD_REFUSAL, /* VfValueRecord: 1 for a caps query and 0 for accept-caps; then the caps as text */
  VF_RECORD_SIGNAL,  /* VfSignalRecord */
  VF_RECORD_LOG,     /* VfValueRecord: the GLib log level; then the text */
};

/* What a listener wants from its pad. */
enum {
  VF_WATCH_BUFFERS = 1 << 0,
  VF_WATCH_CONTENT = 1 << 1,
  VF_WATCH_LISTS = 1 << 2,
  VF_WATCH_EVENTS = 1 << 3,
  VF_WATCH_QOS = 1 << 4,
  VF_WATCH_CHAINED = 1 << 5,
  VF_WATCH_REFUSALS = 1 << 6,
  VF_WATCH_PROMPTLY = 1 << 7, /* Deliver each buffer at once, not in batches. */
  VF_WATCH_HELD = 1 << 8,     /* Keep the streaming thread until JavaScript has seen the buffer or event. */
};

enum { VF_BUFFER_PULLED = 1 << 0, VF_BUFFER_UNREADABLE = 1 << 1 };

typedef struct {
  uint32_t size, kind, receiver, unused;
  uint64_t hold; /* Unless 0, the writing thread waits until this is passed to vf_release. */
} VfHeader;

typedef struct {
  VfHeader header;
  uint64_t value;
} VfValueRecord;

typedef struct {
  VfHeader header;
  uint64_t pts, dts, duration;
  uint32_t flags, conditions, content_size, meta_count;
} VfBufferRecord;

typedef struct {
  uint64_t type, address, size; /* A copy of the meta's struct follows. */
} VfMetaRecord;

typedef struct {
  VfHeader header;
  uint32_t type, seqnum, travels_upstream, body_size;
} VfEventRecord;

typedef struct {
  VfHeader header;
  uint64_t result, parameters; /* GValues, valid while the record is held. */
} VfSignalRecord;

#endif
