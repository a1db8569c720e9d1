// PSNR and SSIM both follow from four sums over blocks of each channel. With s = a + b and d = a - b for the
// samples a and b of two pictures, they are the sums of s, d, s² and d².
import type { Picture } from './picture.js';
import { loadWebAssembly } from '../support/web-assembly.js';

/** Where each sum of a block lies. Add the number of the channel. */
export const sumAt = { s: 0, d: 4, ss: 8, dd: 12 } as const;
export const blockLength = 16;

export interface Block {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** For a block of any size and depth. */
export function sumBlock(a: Picture, b: Picture, block: Block, sums: Float64Array, offset: number = 0): void {
  const { channels, depth } = a;
  const [left, right] = [a.bytes, b.bytes];
  const size = depth / 8;
  sums.fill(0, offset, offset + blockLength);
  for (let y = block.y; y < block.y + block.height; y++) {
    let i = y * a.stride + block.x * channels * size;
    let j = y * b.stride + block.x * channels * size;
    for (let x = 0; x < block.width; x++) {
      for (let at = offset; at < offset + channels; at++, i += size, j += size) {
        const first = size === 1 ? left[i]! : left[i]! * 256 + left[i + 1]!;
        const second = size === 1 ? right[j]! : right[j]! * 256 + right[j + 1]!;
        const s = first + second;
        const d = first - second;
        sums[at + sumAt.s]! += s;
        sums[at + sumAt.d]! += d;
        sums[at + sumAt.ss]! += s * s;
        sums[at + sumAt.dd]! += d * d;
      }
    }
  }
}

/** block-sums.wat, compiled, in base64. scripts/vector-code.js defines it. */
declare const BLOCK_SUMS_CODE: string;

interface VectorCode {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  sumBlocks(...values: number[]): void;
}

let vectorCode: VectorCode | null | undefined;

/** The byte for each place in the two vectors of a block's row. 0xff stands for a zero. */
function pixelOrder(channels: number): number[] {
  return Array.from({ length: 32 }, (_, place) => {
    const channel = (place >> 2) & 3;
    const pixel = (place >> 4) * 2 + ((place >> 1) & 1);
    return place & 1 || channel >= channels ? 0xff : pixel * channels + channel;
  });
}

const pixelOrders = { 3: pixelOrder(3), 4: pixelOrder(4) };
const pageBytes = 65536;

function sumWithVectors(code: VectorCode, a: Picture, b: Picture, y: number, sums: Float64Array): void {
  const order = pixelOrders[a.channels];
  const aAt = order.length + sums.length * 4;
  const bAt = aAt + 4 * a.stride;
  // The last vector reads a few bytes past its block.
  const lacking = bAt + 4 * b.stride + 16 - code.memory.buffer.byteLength;
  if (lacking > 0) code.memory.grow(Math.ceil(lacking / pageBytes));
  const memory = new Uint8Array(code.memory.buffer);
  memory.set(order);
  memory.set(a.bytes.subarray(y * a.stride, (y + 4) * a.stride), aAt);
  memory.set(b.bytes.subarray(y * b.stride, (y + 4) * b.stride), bAt);
  code.sumBlocks(aAt, a.stride, bAt, b.stride, 4 * a.channels, sums.length / blockLength, order.length);
  sums.set(new Int32Array(memory.buffer, order.length, sums.length));
}

/** Fills `sums` for the 4x4 blocks whose top row is `y`. */
export function sumRowOfBlocks(a: Picture, b: Picture, y: number, sums: Float64Array): void {
  if (vectorCode === undefined) vectorCode = loadWebAssembly<VectorCode>(BLOCK_SUMS_CODE);
  if (vectorCode && a.depth === 8) return sumWithVectors(vectorCode, a, b, y, sums);
  for (let block = 0; block * blockLength < sums.length; block++)
    sumBlock(a, b, { x: block * 4, y, width: 4, height: 4 }, sums, block * blockLength);
}
