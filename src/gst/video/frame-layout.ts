// Tells the tap where the picture lies in a frame, and what to convert it to, with GStreamer's own converter.
import type { PictureRecord } from '../../flow/media-records.js';
import type { SerializedStructure } from '../../flow/records.js';
import type { Pointer } from '../declare.js';
import { declare } from '../functions.js';
import { recordOffsets, recordSizes } from '../tap/record-layout.js';
import { isRaw, VideoInfo } from './video-info.js';

const video = declare('gstvideo', {
  gst_video_converter_new: ['pointer?', 'bytes', 'bytes', 'pointer'],
  gst_video_crop_meta_api_get_type: ['pointer'],
});
const tap = declare('tap', { vf_convert_buffer: ['boolean', 'bytes', 'pointer', 'pointer'] });

export class FrameLayout {
  /** A VfFrameLayout. */
  readonly struct = Buffer.alloc(recordSizes.VfFrameLayout);

  /** With `converted`, the tap sends every nth frame in that format. Give it to the tap once, which frees its converter. */
  constructor(
    readonly info: VideoInfo,
    readonly converted?: VideoInfo,
    every: number = 1,
  ) {
    const { struct } = this;
    const { planes } = info;
    if (!planes) throw info.unsupported();
    struct.set(info.struct, recordOffsets['VfFrameLayout.info']);
    struct.writeBigUInt64LE(
      video.gst_video_crop_meta_api_get_type(),
      recordOffsets['VfFrameLayout.crop_api'],
    );
    struct.writeUInt32LE(Math.min(every, 2 ** 32 - 1), recordOffsets['VfFrameLayout.every']);
    struct.writeUInt32LE(planes.length, recordOffsets['VfFrameLayout.plane_count']);
    planes.forEach(({ rows, rowBytes, filledRowBytes, step, xShift, yShift }, index) => {
      // A checksum must be FFmpeg's, which covers the spare bits. Beside a picture, a hash can do without them.
      const members = {
        rows,
        row_bytes: converted ? filledRowBytes : rowBytes,
        step,
        x_shift: xShift,
        y_shift: yShift,
      };
      const at = recordOffsets['VfFrameLayout.planes'] + index * recordSizes.VfPlane;
      for (const name of Object.keys(members) as (keyof typeof members)[])
        struct.writeUInt32LE(members[name], at + recordOffsets[`VfPlane.${name}`]);
    });
    if (!converted) return;
    const converter = video.gst_video_converter_new(info.struct, converted.struct, null);
    if (!converter) throw info.unsupported();
    struct.set(converted.struct, recordOffsets['VfFrameLayout.converted_info']);
    struct.writeBigUInt64LE(converter, recordOffsets['VfFrameLayout.converter']);
  }
}

/** For `checksum-content=visible`. All the bytes of other streams are visible. */
export function visibleLayout(caps: SerializedStructure): FrameLayout | undefined {
  return isRaw('video', caps) ? new FrameLayout(new VideoInfo(caps)) : undefined;
}

/** Converts one GstBuffer. */
export function convertFrame(buffer: Pointer, from: VideoInfo, to: VideoInfo): Uint8Array {
  const layout = new FrameLayout(from, to);
  const converted = new Uint8Array(to.size);
  const isFrame = tap.vf_convert_buffer(layout.struct, buffer, converted);
  if (!isFrame) throw new Error(`it is not a whole ${from.width}x${from.height} frame in ${from.format}`);
  return converted;
}

/** The RGB format that holds all the depth and the alpha of `info`. */
export function rgbFor(info: VideoInfo): VideoInfo {
  return info.inFormat(info.depth > 8 ? 'RGBA64_BE' : info.hasAlpha ? 'RGBA' : 'RGB');
}

/** `bytes` are a frame in `rgb`, which `rgbFor` gave for `source`. They may be changed in place. */
export function pictureOf(bytes: Uint8Array, rgb: VideoInfo, source: VideoInfo): PictureRecord {
  const { width, height, stride } = rgb;
  const channels = source.hasAlpha ? 4 : 3;
  if (rgb.depth === 8 || channels === 4)
    return { width, height, stride, channels, depth: rgb.depth === 8 ? 8 : 16, bytes };
  // GStreamer has no 16-bit RGB without alpha. Its rows have no padding.
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let from = 0, to = 0; from < stride * height; from += 8, to += 6) {
    const blue = view.getUint16(from + 4, true);
    view.setUint32(to, view.getUint32(from, true), true);
    view.setUint16(to + 4, blue, true);
  }
  return {
    width,
    height,
    stride: width * 6,
    channels,
    depth: 16,
    bytes: bytes.subarray(0, width * 6 * height),
  };
}
