export interface PictureShape {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue, and perhaps alpha. */
  readonly channels: 3 | 4;
  /** Bits in each sample. */
  readonly depth: 8 | 16;
}

export interface Picture extends PictureShape {
  /** Pixel after pixel. 16-bit samples have their high byte first, as in a PNG file. */
  readonly bytes: Uint8Array;
  /** From the start of one row to the start of the next, in bytes. */
  readonly stride: number;
}

export function pixelBytes({ channels, depth }: PictureShape): number {
  return (channels * depth) / 8;
}

export function rowOf(picture: Picture, y: number): Uint8Array {
  const start = y * picture.stride;
  return picture.bytes.subarray(start, start + picture.width * pixelBytes(picture));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function blankPicture({ width, height, channels, depth }: PictureShape): Picture {
  const shape = { width, height, channels, depth };
  const stride = width * pixelBytes(shape);
  return { ...shape, stride, bytes: new Uint8Array(stride * height) };
}

/** Reads samples on a scale from 0 to 65535, whatever the depth. A picture without alpha is opaque. */
export function sampleReader(picture: Picture): (x: number, y: number, channel: number) => number {
  const { bytes, stride, channels, depth } = picture;
  const step = pixelBytes(picture);
  return (x, y, channel) => {
    if (channel >= channels) return 0xffff;
    const at = y * stride + x * step + (channel * depth) / 8;
    return bytes[at]! * 256 + bytes[depth === 8 ? at : at + 1]!;
  };
}

/** The picture with as many channels and bits as `other`, where that has more. */
export function widenedFor(picture: Picture, other: PictureShape): Picture {
  const channels = other.channels > picture.channels ? other.channels : picture.channels;
  const depth = other.depth > picture.depth ? other.depth : picture.depth;
  if (channels === picture.channels && depth === picture.depth) return picture;
  const wider = blankPicture({ ...picture, channels, depth });
  const sample = sampleReader(picture);
  for (let y = 0, at = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      for (let channel = 0; channel < channels; channel++) {
        const value = sample(x, y, channel);
        wider.bytes[at++] = value >> 8;
        if (depth === 16) wider.bytes[at++] = value;
      }
    }
  }
  return wider;
}
