// GstSample, as appsrc takes it and sinks give it.
import { parseCaps } from './caps.js';
import type { Pointer } from './declare.js';
import { c, declare } from './functions.js';
import { constants, offsets, sizes } from './layouts.js';
import { writeBytes } from './memory.js';
import { tap } from './tap/queue.js';
import type { GValue } from './value.js';
import { convertFrame } from './video/frame-layout.js';
import type { VideoInfo } from './video/video-info.js';

const video = declare('gstvideo', {
  gst_video_time_code_frames_since_daily_jam: ['uint64', 'pointer'],
  gst_video_time_code_meta_api_get_type: ['pointer'],
});

type Times = Partial<Record<'pts' | 'dts' | 'duration', bigint>>;
type Amounts = Partial<
  Record<'base' | 'offset' | 'start' | 'stop' | 'time' | 'position' | 'duration', bigint>
>;

export interface SegmentFields extends Amounts {
  readonly format: number;
  readonly rate?: number;
}

export interface SampleChanges extends Times {
  readonly caps?: string;
  readonly segment?: SegmentFields;
}

function createSegment({ format, rate = 1, ...amounts }: SegmentFields): Uint8Array {
  const segment = new Uint8Array(sizes.GstSegment);
  c.gst_segment_init(segment, format);
  const view = new DataView(segment.buffer);
  view.setFloat64(offsets['GstSegment.rate'], rate, true);
  for (const [member, amount] of Object.entries(amounts) as [keyof Amounts, bigint | undefined][]) {
    if (amount !== undefined) view.setBigUint64(offsets[`GstSegment.${member}`], amount, true);
  }
  return segment;
}

export class Sample {
  private constructor(readonly address: Pointer) {}

  /** With a reference of its own. */
  static heldBy({ pointer }: GValue): Sample | undefined {
    return pointer ? new Sample(c.gst_mini_object_ref(pointer)) : undefined;
  }

  /** From bytes, or as a changed copy of another sample. */
  static create(content: Uint8Array | Sample, changes: SampleChanges): Sample {
    const original = content instanceof Sample ? content : undefined;
    const ownCaps = changes.caps === undefined ? null : parseCaps(changes.caps);
    const buffer =
      content instanceof Sample
        ? c.gst_buffer_copy_deep(content.buffer)
        : content.length > 0
          ? c.gst_buffer_new_memdup(content, content.length)
          : c.gst_buffer_new();
    for (const member of ['pts', 'dts', 'duration'] as const) {
      const time = changes[member];
      if (time !== undefined)
        writeBytes(buffer + BigInt(offsets[`GstBuffer.${member}`]), BigUint64Array.of(time));
    }
    const caps = ownCaps ?? (original ? c.gst_sample_get_caps(original.address) : null);
    const segment = changes.segment
      ? createSegment(changes.segment)
      : original
        ? c.gst_sample_get_segment(original.address)
        : null;
    const sample = new Sample(c.gst_sample_new(buffer, caps, segment, null));
    for (const owned of [buffer, ownCaps]) if (owned) c.gst_mini_object_unref(owned);
    return sample;
  }

  private get buffer(): Pointer {
    const buffer = c.gst_sample_get_buffer(this.address);
    if (!buffer) throw new Error('The sample holds no buffer.');
    return buffer;
  }

  /** In hex. It is hashed where it lies, since a frame takes long to send. */
  get sha1(): string {
    const digest = Buffer.alloc(20);
    if (!tap.vf_hash_buffer(this.buffer, constants.G_CHECKSUM_SHA1, digest))
      throw new Error("The sample's buffer cannot be mapped for reading, so it has no checksum.");
    return digest.toString('hex');
  }

  get caps(): string | undefined {
    const caps = c.gst_sample_get_caps(this.address);
    return caps ? c.gst_caps_to_string(caps) : undefined;
  }

  /** Its video frame in another format. */
  converted(from: VideoInfo, to: VideoInfo): Uint8Array {
    return convertFrame(this.buffer, from, to);
  }

  /** By its time code, if it has one. */
  get frameNumber(): bigint | undefined {
    const meta = c.gst_buffer_get_meta(this.buffer, video.gst_video_time_code_meta_api_get_type());
    return meta
      ? video.gst_video_time_code_frames_since_daily_jam(meta + BigInt(offsets['GstVideoTimeCodeMeta.tc']))
      : undefined;
  }

  free(): void {
    c.gst_mini_object_unref(this.address);
  }
}
