// What the stream checks are told, and how they answer.
import type { BufferRecord, EventRecord } from '../flow/records.js';
import type { StreamIssueId } from './issue-types.js';

export type Report = (id: StreamIssueId, details: string) => void;

export interface CheckedEvent extends EventRecord {
  readonly seqnum: number;
  /** It keeps its place among the buffers. */
  readonly isSerialized: boolean;
  /** Pads store it, and send it again when they are linked anew. */
  readonly isSticky: boolean;
}

/** Takes the records of one pad. Pulled buffers belong to no stream, and are not among them. */
export interface PadCheck {
  buffer?(record: BufferRecord): void;
  /** Buffers passed in a list, and were not seen one by one. */
  list?(): void;
  /** On its way downstream. */
  event?(record: CheckedEvent): void;
}
