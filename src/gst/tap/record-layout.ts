// The other side of the records of pads, in src/host/native/tap/records.h.

/** Keyed by the C name. */
export const tapConstants = {
  VF_RECORD_BUFFER: 3,
  VF_RECORD_EVENT: 4,
  VF_RECORD_LIST: 5,
  VF_RECORD_CHAINED: 6,
  VF_RECORD_REFUSAL: 7,
  VF_RECORD_FLOW: 11,
  VF_RECORD_CAPS_ANSWER: 12,
  VF_WATCH_BUFFERS: 1 << 0,
  VF_WATCH_CONTENT: 1 << 1,
  VF_WATCH_LISTS: 1 << 2,
  VF_WATCH_EVENTS: 1 << 3,
  VF_WATCH_QOS: 1 << 4,
  VF_WATCH_CHAINED: 1 << 5,
  VF_WATCH_REFUSALS: 1 << 6,
  VF_WATCH_PROMPTLY: 1 << 7,
  VF_WATCH_HELD: 1 << 8,
  VF_WATCH_SERIALIZED_METAS: 1 << 9,
  VF_WATCH_FAILURES: 1 << 10,
  VF_WATCH_FLOWS: 1 << 11,
  VF_WATCH_CAPS_ANSWERS: 1 << 12,
  VF_BUFFER_PULLED: 1 << 0,
  VF_BUFFER_UNREADABLE: 1 << 1,
  VF_BUFFER_REPLACED_CHAIN: 1 << 2,
  VF_BUFFER_PULLED_BY_STRANGER: 1 << 3,
} as const;

/** `offsetof(Type, member)`, keyed by `Type.member`. */
export const recordOffsets = {
  'VfBufferRecord.pts': 16,
  'VfBufferRecord.dts': 24,
  'VfBufferRecord.duration': 32,
  'VfBufferRecord.flags': 40,
  'VfBufferRecord.conditions': 44,
  'VfBufferRecord.content_size': 48,
  'VfBufferRecord.meta_count': 52,
  'VfMetaRecord.type': 0,
  'VfMetaRecord.name_size': 8,
  'VfMetaRecord.struct_size': 12,
  'VfMetaRecord.followed_size': 16,
  'VfMetaRecord.serialized_size': 20,
  'VfEventRecord.type': 16,
  'VfEventRecord.seqnum': 20,
  'VfEventRecord.travels_upstream': 24,
  'VfEventRecord.name_size': 28,
} as const;

/** `sizeof(Type)`. */
export const recordSizes = { VfBufferRecord: 56, VfMetaRecord: 24, VfEventRecord: 32 } as const;
