// PSNR and SSIM both follow from four sums over blocks of each channel. With s = a + b and d = a - b for the
// samples a and b of two pictures, they are the sums of s, d, s² and d².
import type { Picture } from './picture.js';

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
