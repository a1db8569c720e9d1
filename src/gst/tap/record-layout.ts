// The other side of native/records.h.

/** Keyed by the C name. */
export const tapConstants = {
  VF_RECORD_VALUE: 0,
  VF_RECORD_BUFFER: 1,
  VF_RECORD_EVENT: 2,
  VF_RECORD_LIST: 3,
  VF_RECORD_CHAINED: 4,
  VF_RECORD_REFUSAL: 5,
  VF_RECORD_SIGNAL: 6,
  VF_RECORD_LOG: 7,
  VF_WATCH_BUFFERS: 1 << 0,
  VF_WATCH_CONTENT: 1 << 1,
  VF_WATCH_LISTS: 1 << 2,
  VF_WATCH_EVENTS: 1 << 3,
  VF_WATCH_QOS: 1 << 4,
  VF_WATCH_CHAINED: 1 << 5,
  VF_WATCH_REFUSALS: 1 << 6,
  VF_WATCH_PROMPTLY: 1 << 7,
  VF_WATCH_HELD: 1 << 8,
  VF_BUFFER_PULLED: 1 << 0,
  VF_BUFFER_UNREADABLE: 1 << 1,
} as const;

/** `offsetof(Type, member)`, keyed by `Type.member`. */
export const recordOffsets = {
  'VfHeader.size': 0,
  'VfHeader.kind': 4,
  'VfHeader.receiver': 8,
  'VfHeader.hold': 16,
  'VfValueRecord.value': 24,
  'VfBufferRecord.pts': 24,
  'VfBufferRecord.dts': 32,
  'VfBufferRecord.duration': 40,
  'VfBufferRecord.flags': 48,
  'VfBufferRecord.conditions': 52,
  'VfBufferRecord.content_size': 56,
  'VfBufferRecord.meta_count': 60,
  'VfMetaRecord.type': 0,
  'VfMetaRecord.address': 8,
  'VfMetaRecord.size': 16,
  'VfEventRecord.type': 24,
  'VfEventRecord.seqnum': 28,
  'VfEventRecord.travels_upstream': 32,
  'VfEventRecord.body_size': 36,
  'VfSignalRecord.result': 24,
  'VfSignalRecord.parameters': 32,
} as const;

/** `sizeof(Type)`. */
export const recordSizes = {
  VfValueRecord: 32,
  VfBufferRecord: 64,
  VfMetaRecord: 24,
  VfEventRecord: 40,
} as const;

export const aligned = (size: number): number => (size + 7) & ~7;

/** Records as the tap delivered them. The memory is the tap's, and is valid during the delivery only. */
export interface Batch {
  readonly view: DataView;
  readonly bytes: Uint8Array;
}

export function recordValue({ view }: Batch, at: number): bigint {
  return view.getBigUint64(at + recordOffsets['VfValueRecord.value'], true);
}

export function textAt({ bytes }: Batch, start: number, end = bytes.indexOf(0, start)): string {
  return Buffer.from(bytes.buffer, start, end - start).toString();
}

/** The text that follows a VfValueRecord. */
export function recordText(batch: Batch, at: number): string {
  return textAt(batch, at + recordSizes.VfValueRecord);
}
