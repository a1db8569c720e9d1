/* The commands that a test's process takes, and the records that it writes. ../../wire.ts and
 * ../../../gst/tap/record-layout.ts are the other side of this file. Nothing is aligned unless it says so. */
#ifndef VF_RECORDS_H
#define VF_RECORDS_H

#include <stdint.h>

/* A call is a VfCommand, the function's name with its zero, and a VfArgument for each argument. The name and the
 * bytes of each argument are padded to a multiple of 8. */
typedef struct {
  uint32_t size;
  uint32_t receiver; /* Of the result. 0 for none. */
  uint32_t thread;   /* VF_THREAD, or the number of a hold */
  uint32_t result;   /* VF_RESULT */
} VfCommand;

typedef struct {
  uint32_t kind, size; /* The bytes follow. */
} VfArgument;

enum { VF_THREAD_ANY, VF_THREAD_MAIN, VF_THREAD_OWN, VF_FIRST_HOLD };
enum { VF_RESULT_INTEGER, VF_RESULT_DOUBLE, VF_RESULT_TEXT, VF_RESULT_NEW_TEXT };
enum { VF_ARGUMENT_INTEGER, VF_ARGUMENT_DOUBLE, VF_ARGUMENT_INPUT, VF_ARGUMENT_OUTPUT };

typedef struct {
  uint32_t size, kind, receiver;
  uint32_t hold; /* Unless 0, the writing thread takes calls under this number until vf_release. */
} VfHeader;

enum {
  VF_RECORD_RESULT,  /* VfValueRecord, the bytes of each output argument, then the text of the result */
  VF_RECORD_UNKNOWN, /* VfValueRecord, then the name of a function that was called and does not exist */
  VF_RECORD_READY,   /* VfValueRecord, then JSON: the first record of a process */
  VF_RECORD_BUFFER,  /* VfBufferRecord, the content: its digest, its bytes or both; then a VfMetaRecord for each meta */
  VF_RECORD_EVENT,   /* VfEventRecord, the name of its type, a GstSegment if it has one, then its text */
  VF_RECORD_LIST,    /* VfValueRecord: the length of a buffer list that was not opened */
  VF_RECORD_CHAINED, /* VfValueRecord: the flow return of a chain function */
  VF_RECORD_REFUSAL, /* VfValueRecord: the address of a pad; then the caps that it did not accept, as text */
  VF_RECORD_MESSAGE, /* VfValueRecord, then JSON */
  VF_RECORD_SIGNAL,  /* VfValueRecord, then JSON */
  VF_RECORD_LOG,     /* VfValueRecord: the GLib log level; then the text */
  VF_RECORD_FLOW,    /* VfValueRecord, then JSON: what a chain function returned */
  VF_RECORD_CAPS_ANSWER, /* VfValueRecord, then JSON: the filter and the answer of a query, and the downstream caps */
  VF_RECORD_QUERY,   /* VfValueRecord: what vf_held_query and vf_settle_query take */
  VF_RECORD_NO_CAPS, /* As VF_RECORD_REFUSAL, with the filter of a caps query that found nothing */
  VF_RECORD_GROWTH,  /* VfValueRecord, then JSON: an element, and the pads that it came with or has gained */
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
  VF_WATCH_HELD = 1 << 8,     /* Keep the streaming thread until Node has seen the buffer or event. */
  VF_WATCH_SERIALIZED_METAS = 1 << 9,
  VF_WATCH_FAILURES = 1 << 10, /* A chain function returned an error. */
  VF_WATCH_FLOWS = 1 << 11,    /* It returned, and it or a source pad of its element has another flow than ok. */
  VF_WATCH_CAPS_ANSWERS = 1 << 12,
  VF_WATCH_HELD_CAPS = 1 << 13,    /* Keep the streaming thread until Node has seen new caps. */
  VF_WATCH_RUNNING_HASH = 1 << 14, /* Each digest is that of all the buffers so far. */
};

enum { VF_BUFFER_PULLED = 1 << 0, VF_BUFFER_UNREADABLE = 1 << 1, VF_BUFFER_REPLACED_CHAIN = 1 << 2, VF_BUFFER_PULLED_BY_STRANGER = 1 << 3 };

typedef struct {
  VfHeader header;
  uint64_t value;
} VfValueRecord;

typedef struct {
  VfHeader header;
  uint64_t pts, dts, duration, size;
  uint32_t flags, conditions, content_size, meta_count;
  uint64_t offset, offset_end;
} VfBufferRecord;

/* Four parts follow: the name of its type, a copy of its struct, what vf_follow_meta asked for, and its
 * serialized form. */
typedef struct {
  uint64_t type;
  uint32_t name_size, struct_size, followed_size, serialized_size;
} VfMetaRecord;

typedef struct {
  VfHeader header;
  uint32_t type, seqnum, travels_upstream, name_size;
} VfEventRecord;

#endif
