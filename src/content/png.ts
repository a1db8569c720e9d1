// PNG files. Plain RGB and RGBA ones are handled here, because libraries in JavaScript take several times as
// long for a frame as everything else that is done with it. pngjs reads the other kinds.
import type { ZlibOptions } from 'node:zlib';
import { messageOf } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { pixelBytes, viewOf, type Picture, type PictureShape } from './picture.js';
import { filterRows, unfilterRows } from './png-filters.js';

const zlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');
const signature = Buffer.from('89504e470d0a1a0a', 'hex');
const colourTypes = { 3: 2, 4: 6 } as const;

/** Runs on a thread of Node's pool, in one piece. */
function inPool(job: 'inflate' | 'deflate', input: Uint8Array, options: ZlibOptions): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    zlib()[job](input, options, (error, output) => (error ? reject(error) : resolve(output))),
  );
}

function chunk(type: string, body: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(body.length + 12);
  bytes.writeUInt32BE(body.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(body, 8);
  bytes.writeUInt32BE(zlib().crc32(bytes.subarray(4, -4)), body.length + 8);
  return bytes;
}

function fileOf({ width, height, depth, channels }: PictureShape, compressed: Uint8Array): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourTypes[channels], 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const chunks = [chunk('IHDR', header), chunk('IDAT', compressed), chunk('IEND', new Uint8Array())];
  return Buffer.concat([signature, ...chunks]);
}

// Higher levels take several times as long, for files that are about a tenth smaller.
const compression = { level: 2, chunkSize: 256 * 1024 };

export async function encodePng(picture: Picture): Promise<Buffer> {
  return fileOf(picture, await inPool('deflate', filterRows(picture), compression));
}

export function encodePngSync(picture: Picture): Buffer {
  return fileOf(picture, zlib().deflateSync(filterRows(picture), compression));
}

function chunksOf(file: Buffer): Map<string, Buffer[]> {
  if (!file.subarray(0, signature.length).equals(signature)) throw new Error('it is not a PNG file');
  const chunks = new Map<string, Buffer[]>();
  for (let at = signature.length; !chunks.has('IEND');) {
    const end = at + 8 + (at + 4 <= file.length ? file.readUInt32BE(at) : 0);
    if (end + 4 > file.length) throw new Error('it is cut short');
    if (zlib().crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end))
      throw new Error('its checksum is wrong');
    const type = file.toString('latin1', at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)!.push(file.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

/** Grey, with a palette or interlaced, as optimisers and editors may save a picture. */
async function decodeOtherKind(file: Buffer, depth: 8 | 16): Promise<Picture> {
  const { PNG } = await import('pngjs');
  const { width, height, data } = PNG.sync.read(file, { skipRescale: depth === 16 });
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return {
    width,
    height,
    channels: 4,
    depth,
    stride: (width * depth) / 2,
    bytes: depth === 16 ? bytes.swap16() : bytes,
  };
}

/** Rejects with the reason why the file cannot be read, such as `it is cut short`. */
export async function decodePng(file: Buffer): Promise<Picture> {
  const chunks = chunksOf(file);
  const header = chunks.get('IHDR')?.[0];
  const parts = chunks.get('IDAT');
  if (header?.length !== 13 || !parts) throw new Error('it holds no picture');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  if (width * height === 0 || width * height > limits.picturePixels)
    throw new Error(`it claims a size of ${width}x${height}`);
  const depth = header[8] === 16 ? 16 : 8;
  const channels = ([3, 4] as const).find((count) => colourTypes[count] === header[9]);
  try {
    if (!channels || header[12] !== 0 || chunks.has('tRNS')) return await decodeOtherKind(file, depth);
    const shape = { width, height, channels, depth } as const;
    const size = (width * pixelBytes(shape) + 1) * height;
    const compressed = parts.length === 1 ? parts[0]! : Buffer.concat(parts);
    const rows = await inPool('inflate', compressed, { chunkSize: size + 64, maxOutputLength: size });
    if (rows.length < size) throw new Error('rows are missing');
    return unfilterRows(rows, shape);
  } catch (error) {
    throw new Error(`its picture cannot be decoded (${messageOf(error)})`, { cause: error });
  }
}
