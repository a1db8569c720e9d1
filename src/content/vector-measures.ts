// The part of picture-measures.ts that is slow, for 8-bit pictures in vector code.
import { blockLength, sumAt } from './block-sums.js';
import type { Picture } from './picture.js';
import { vectorCode } from './vector-code.js';

/** For each of four channels. */
export interface ChannelTotals {
  readonly squaredError: Float64Array;
  readonly similarity: Float64Array;
}

/** The byte for each place in the two vectors of a block's row. 0xff stands for a zero. */
function pixelOrder(channels: number): number[] {
  return Array.from({ length: 32 }, (_, place) => {
    const channel = (place >> 2) & 3;
    const pixel = (place >> 4) * 2 + ((place >> 1) & 1);
    return place & 1 || channel >= channels ? 0xff : pixel * channels + channel;
  });
}

/** Adds all whole blocks and windows to `totals`. False if vector code cannot do that. */
export function addWithVectors(a: Picture, b: Picture, totals: ChannelTotals): boolean {
  const blocks = a.width >> 2;
  const rowOfSums = blocks * blockLength * 4;
  const [lossAt, sumsAt] = [32, 48];
  const aAt = sumsAt + 2 * rowOfSums;
  const bAt = aAt + 4 * a.stride;
  const code = a.depth === 8 && vectorCode(bAt + 4 * b.stride);
  if (!code) return false;
  const { memory } = code;
  const [sums, losses] = [new Int32Array(memory.buffer), new Float32Array(memory.buffer, lossAt, 4)];
  memory.set(pixelOrder(a.channels));
  for (let y = 0, upper = sumsAt, lower = sumsAt + rowOfSums; y + 4 <= a.height; y += 4) {
    [upper, lower] = [lower, upper];
    memory.set(a.bytes.subarray(y * a.stride, (y + 4) * a.stride), aAt);
    memory.set(b.bytes.subarray(y * b.stride, (y + 4) * b.stride), bAt);
    code.sumBlocks(aAt, a.stride, bAt, b.stride, 4 * a.channels, blocks, lower);
    if (y > 0) code.sumWindows(upper, lower, blocks - 1, lossAt);
    for (let channel = 0; channel < a.channels; channel++) {
      const first = lower / 4 + sumAt.dd + channel;
      let error = 0;
      for (let block = 0; block < blocks; block++) error += sums[first + block * blockLength]!;
      totals.squaredError[channel]! += error;
      if (y > 0) totals.similarity[channel]! += blocks - 1 - losses[channel]!;
    }
  }
  return true;
}
