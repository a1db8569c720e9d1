// Cuts the bytes of a test's process into batches of whole records.
import { MalformedError, wireOffsets, wireSizes } from './wire.js';

/** Records, one after another. Offsets count from the start of the ArrayBuffer that both views cover. */
export interface Batch {
  readonly view: DataView;
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

const longestRecord = 2 ** 30 + 2 ** 28;
const sizeAt = wireOffsets['VfHeader.size'];

function checkedSize(view: DataView, at: number): number {
  const size = view.getUint32(at + sizeAt, true);
  if (size >= wireSizes.VfHeader && size <= longestRecord) return size;
  throw new MalformedError(`it sent a record of ${size} bytes`);
}

export function recordEnd({ view }: Batch, at: number): number {
  return at + view.getUint32(at + sizeAt, true);
}

export function recordValue({ view }: Batch, at: number): bigint {
  return view.getBigUint64(at + wireOffsets['VfValueRecord.value'], true);
}

/** The text that follows a VfValueRecord. */
export function recordText(batch: Batch, at: number): string {
  return batch.bytes.toString('utf8', at + wireSizes.VfValueRecord, recordEnd(batch, at));
}

export class RecordReader {
  /** A record that spans chunks. Until its header is whole, this is only as long as that. */
  private partial: Buffer | undefined;
  private filled = 0;

  constructor(private readonly onBatch: (batch: Batch) => void) {}

  read(chunk: Buffer): void {
    let rest = chunk;
    while (this.partial && rest.length > 0) rest = this.complete(this.partial, rest);
    if (rest.length === 0) return;
    const view = new DataView(rest.buffer);
    const [start, limit] = [rest.byteOffset, rest.byteOffset + rest.length];
    let end = start;
    for (let size; limit - end >= wireSizes.VfHeader && (size = checkedSize(view, end)) <= limit - end;)
      end += size;
    if (end > start) this.onBatch({ view, bytes: Buffer.from(rest.buffer), start, end });
    if (end === limit) return;
    [this.partial, this.filled] = [Buffer.alloc(wireSizes.VfHeader), 0];
    this.read(rest.subarray(end - start));
  }

  /** Returns what is left of `chunk`. */
  private complete(partial: Buffer, chunk: Buffer): Buffer {
    const copied = chunk.copy(partial, this.filled);
    this.filled += copied;
    if (this.filled === partial.length) {
      const view = new DataView(partial.buffer);
      const size = checkedSize(view, 0);
      this.partial = size > partial.length ? Buffer.allocUnsafeSlow(size) : undefined;
      if (this.partial) partial.copy(this.partial);
      else this.onBatch({ view, bytes: partial, start: 0, end: size });
    }
    return chunk.subarray(copied);
  }
}
