// The hot path: one reused record, and no allocation while flags and metas stay the same.
import { bufferFlagNames, digestAlgorithm, digestSizes } from '../../flow/options.js';
import type { BufferRecord, Nanoseconds } from '../../flow/records.js';
import type { Batch } from '../../host/records.js';
import { bufferFlagBit } from '../buffer-flags.js';
import { MetaReader, type MetaOptions } from './read-metas.js';
import { recordOffsets, recordSizes, tapConstants } from './record-layout.js';

export interface PadBuffer extends BufferRecord {
  size: number;
  /** What they count, such as bytes or samples, is up to the element. */
  offset: number | bigint | null;
  offsetEnd: number | bigint | null;
  /** It was pulled, so no segment applies to it. */
  pulled: boolean;
  /** Another thread pulled it than the running task of the pad that pulls. */
  pulledByStranger: boolean;
  /** Its content was asked for, but its memory could not be mapped. */
  unreadable: boolean;
  /** Why gst-validate would not have logged it. */
  missedByGstValidate: 'pulled' | 'replaced-chain' | undefined;
}

const {
  'VfBufferRecord.pts': ptsAt,
  'VfBufferRecord.dts': dtsAt,
  'VfBufferRecord.duration': durationAt,
  'VfBufferRecord.size': sizeAt,
  'VfBufferRecord.flags': flagsAt,
  'VfBufferRecord.conditions': conditionsAt,
  'VfBufferRecord.content_size': contentSizeAt,
  'VfBufferRecord.meta_count': metaCountAt,
  'VfBufferRecord.offset': offsetAt,
  'VfBufferRecord.offset_end': offsetEndAt,
} = recordOffsets;
const none: readonly string[] = [];

function readTime(view: DataView, at: number): Nanoseconds | null {
  const low = view.getUint32(at, true);
  const high = view.getUint32(at + 4, true);
  if (high < 2 ** 21) return high * 2 ** 32 + low;
  return high === 0xffffffff && low === 0xffffffff ? null : view.getBigUint64(at, true);
}

export class BufferReader {
  private readonly record: PadBuffer = {
    ...{
      pts: null,
      dts: null,
      duration: null,
      size: 0,
      offset: null,
      offsetEnd: null,
      flags: none,
      metas: none,
    },
    ...{
      data: null,
      digest: null,
      pulled: false,
      pulledByStranger: false,
      unreadable: false,
      missedByGstValidate: undefined,
    },
  };
  private readonly metas: MetaReader;
  private readonly digestSize: number;
  private flagBits = 0;

  constructor(
    options: MetaOptions,
    private readonly isSourcePad: boolean,
  ) {
    this.metas = new MetaReader(options);
    const algorithm = digestAlgorithm(options);
    this.digestSize = algorithm ? digestSizes[algorithm] : 0;
  }

  read(batch: Batch, at: number): PadBuffer {
    const { record } = this;
    const { view } = batch;
    record.pts = readTime(view, at + ptsAt);
    record.dts = readTime(view, at + dtsAt);
    record.duration = readTime(view, at + durationAt);
    record.offset = readTime(view, at + offsetAt);
    record.offsetEnd = readTime(view, at + offsetEndAt);
    record.size = view.getUint32(at + sizeAt + 4, true) * 2 ** 32 + view.getUint32(at + sizeAt, true);

    const flagBits = view.getUint32(at + flagsAt, true);
    if (flagBits !== this.flagBits) {
      this.flagBits = flagBits;
      record.flags = bufferFlagNames.filter((name) => flagBits & bufferFlagBit(name));
    }
    const conditions = view.getUint32(at + conditionsAt, true);
    record.pulled = (conditions & tapConstants.VF_BUFFER_PULLED) !== 0;
    record.pulledByStranger = (conditions & tapConstants.VF_BUFFER_PULLED_BY_STRANGER) !== 0;
    record.unreadable = (conditions & tapConstants.VF_BUFFER_UNREADABLE) !== 0;
    if (conditions & tapConstants.VF_BUFFER_REPLACED_CHAIN) record.missedByGstValidate = 'replaced-chain';
    else record.missedByGstValidate = record.pulled && !this.isSourcePad ? 'pulled' : undefined;

    const body = at + recordSizes.VfBufferRecord;
    const size = view.getUint32(at + contentSizeAt, true);
    const digestSize = Math.min(size, this.digestSize);
    record.digest = digestSize === 0 ? null : new Uint8Array(view.buffer, body, digestSize);
    record.data =
      size === digestSize ? null : new Uint8Array(view.buffer, body + digestSize, size - digestSize);

    const metaCount = view.getUint32(at + metaCountAt, true);
    record.metas = metaCount === 0 ? none : this.metas.read(batch, body + size, metaCount);
    return record;
  }
}
