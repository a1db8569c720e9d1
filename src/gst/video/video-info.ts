// What GStreamer knows about a format of raw video.
import type { SerializedStructure } from '../../flow/records.js';
import { joinStructure, plainField } from '../../flow/serialized-structure.js';
import { InputError } from '../../support/input-error.js';
import { c, declare } from '../functions.js';
import { constants, offsets, sizes } from '../layouts.js';
import { readBytes } from '../memory.js';

const video = declare('gstvideo', { gst_video_info_from_caps: ['boolean', 'pointer', 'pointer'] });

/** The visible bytes of one plane. */
export interface Plane {
  readonly rows: number;
  readonly rowBytes: number;
  /** Without a last group of pixels that is not full, as in YUY2 of an odd width. Its spare bits may be anything. */
  readonly filledRowBytes: number;
  /** The bytes of each group of `2 ** xShift` pixels. */
  readonly step: number;
  readonly xShift: number;
  readonly yShift: number;
}

/** Formats whose pixels do not start at whole bytes: so many pixels take so many bytes. */
const packedFormats: Record<string, readonly [pixels: number, bytes: number]> = {
  v210: [6, 16],
  UYVP: [2, 5],
  IYU1: [4, 6],
  GRAY10_LE32: [3, 4],
  NV12_10LE32: [3, 4],
  NV16_10LE32: [3, 4],
  NV12_10LE40: [4, 5],
  NV16_10LE40: [4, 5],
};
const palette: Plane = { rows: 1, rowBytes: 1024, filledRowBytes: 1024, step: 0, xShift: 0, yShift: 31 };

/** With or without features, as in `video/x-raw(memory:GLMemory)`. */
export function isRaw(kind: 'video' | 'audio', caps: SerializedStructure | undefined): boolean {
  return caps?.name.replace(/\(.*/, '') === `${kind}/x-raw`;
}

export class VideoInfo {
  /** A GstVideoInfo. */
  readonly struct = Buffer.alloc(sizes.GstVideoInfo);
  readonly format: string;
  private readonly formatInfo: Buffer;

  constructor(readonly caps: SerializedStructure) {
    this.format = plainField(caps, 'format') ?? 'without a format';
    const parsed = c.gst_caps_from_string(joinStructure(caps).slice(0, -1));
    const isKnown = parsed && video.gst_video_info_from_caps(this.struct, parsed);
    if (parsed) c.gst_mini_object_unref(parsed);
    if (!isKnown) throw this.unsupported();
    const formatInfo = this.struct.readBigUInt64LE(offsets['GstVideoInfo.finfo']);
    this.formatInfo = readBytes(formatInfo, offsets['GstVideoFormatInfo.h_sub'] + 16);
  }

  get width(): number {
    return this.struct.readInt32LE(offsets['GstVideoInfo.width']);
  }

  /** Of one buffer, which may hold a single field. */
  get height(): number {
    const height = this.struct.readInt32LE(offsets['GstVideoInfo.height']);
    return this.holdsFields ? Math.ceil(height / 2) : height;
  }

  /** Of a frame with the usual strides. */
  get size(): number {
    return Number(this.struct.readBigUInt64LE(offsets['GstVideoInfo.size']));
  }

  /** The usual one of the first plane. */
  get stride(): number {
    return this.struct.readInt32LE(offsets['GstVideoInfo.stride']);
  }

  get hasAlpha(): boolean {
    return this.has(constants.GST_VIDEO_FORMAT_FLAG_ALPHA);
  }

  get depth(): number {
    return this.number('depth');
  }

  /** Undefined where the picture does not lie in rows. */
  get planes(): Plane[] | undefined {
    const packing = packedFormats[this.format];
    const isTiled = this.has(constants.GST_VIDEO_FORMAT_FLAG_TILED);
    if (isTiled || (!packing && this.number('pixel_stride') === 0)) return undefined;
    return Array.from({ length: this.number('n_planes') }, (_, plane) => {
      if (plane === 1 && this.has(constants.GST_VIDEO_FORMAT_FLAG_PALETTE)) return palette;
      // Where colours share a plane, as in YUY2, the one with the fewest samples decides how rows are rounded up.
      const components = Array.from({ length: this.number('n_components') }, (_, index) => index).filter(
        (index) => this.number('plane', index) === plane,
      );
      const component = components.reduce((a, b) =>
        this.number('w_sub', b) > this.number('w_sub', a) ? b : a,
      );
      const [step, xShift, yShift] = (['pixel_stride', 'w_sub', 'h_sub'] as const).map((member) =>
        this.number(member, component),
      ) as [number, number, number];
      const groups = Math.ceil(this.width / 2 ** xShift);
      const rowBytes = packing ? Math.ceil((groups * 2 ** xShift) / packing[0]) * packing[1] : groups * step;
      const holdsEachPixel = components.some((index) => this.number('w_sub', index) === 0);
      const [pixels, bytes] = packing ?? [2 ** xShift, step];
      const filledRowBytes = packing || holdsEachPixel ? Math.floor(this.width / pixels) * bytes : rowBytes;
      return { rows: Math.ceil(this.height / 2 ** yShift), rowBytes, filledRowBytes, step, xShift, yShift };
    });
  }

  /** The bytes of a frame without its padding. */
  get visibleSize(): number | undefined {
    return this.planes?.reduce((sum, { rows, rowBytes }) => sum + rows * rowBytes, 0);
  }

  /** The same pictures in another format, with that format's usual colours. */
  inFormat(format: string): VideoInfo {
    const kept = ['width', 'height', 'framerate', 'interlace-mode', 'field-order', 'pixel-aspect-ratio'];
    const fields = this.caps.fields.filter(([name]) => kept.includes(name));
    const name = this.holdsFields ? 'video/x-raw(format:Interlaced)' : 'video/x-raw';
    return new VideoInfo({ name, fields: [['format', `(string)${format}`], ...fields] });
  }

  unsupported(): InputError {
    return new InputError(
      `The pixels of raw video in the format ${this.format} cannot be read row by row. Convert it first, as with videoconvert ! video/x-raw,format=I420.`,
    );
  }

  private get holdsFields(): boolean {
    return plainField(this.caps, 'interlace-mode') === 'alternate';
  }

  private has(flag: number): boolean {
    return (this.number('flags') & flag) !== 0;
  }

  private number(
    member: 'flags' | 'n_components' | 'n_planes' | 'depth' | 'pixel_stride' | 'plane' | 'w_sub' | 'h_sub',
    component: number = 0,
  ): number {
    return this.formatInfo.readInt32LE(offsets[`GstVideoFormatInfo.${member}`] + 4 * component);
  }
}
