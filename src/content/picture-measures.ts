// PSNR and SSIM, defined as in FFmpeg's filters of those names, so that users can check a figure there.
// SSIM is the mean over windows of 8x8 pixels, which start at every fourth pixel, and over the three colours.
import { blockLength, sumAt, sumBlock } from './block-sums.js';
import { rowOf, widenedFor, type Picture } from './picture.js';
import { addWithVectors, type ChannelTotals } from './vector-measures.js';

export interface PictureMeasures {
  /** In dB. Infinite for identical pictures. */
  readonly psnr: number;
  /** 1 for identical pictures. */
  readonly ssim: number;
}

/** The SSIM of a window of `count` samples, from its four sums. */
function similarity(s: number, d: number, ss: number, dd: number, count: number, peak: number): number {
  const brightness = s * s + 0.0002 * peak * peak * count;
  const structure = count * ss - s * s + 0.0018 * peak * peak * count * Math.max(1, count - 1);
  const spread = count * dd - d * d;
  return ((brightness - d * d) * (structure - spread)) / ((brightness + d * d) * (structure + spread));
}

/** A window is two blocks of the upper row, and the two below them. */
function windowSum(upper: Float64Array, lower: Float64Array, at: number): number {
  return upper[at]! + upper[at + blockLength]! + lower[at]! + lower[at + blockLength]!;
}

/** The measures of each channel, as they add up. */
class Totals implements ChannelTotals {
  readonly squaredError = new Float64Array(4);
  readonly similarity = new Float64Array(4);
  windows = 0;

  constructor(
    private readonly channels: number,
    private readonly peak: number,
  ) {}

  addErrors(sums: Float64Array): void {
    for (let channel = 0; channel < this.channels; channel++) {
      let total = 0;
      for (let at = sumAt.dd + channel; at < sums.length; at += blockLength) total += sums[at]!;
      this.squaredError[channel]! += total;
    }
  }

  addWindows(upper: Float64Array, lower: Float64Array): void {
    const { channels, peak } = this;
    for (let channel = 0; channel < channels; channel++) {
      let total = 0;
      for (let at = channel; at + blockLength < upper.length; at += blockLength) {
        total += similarity(
          windowSum(upper, lower, at + sumAt.s),
          windowSum(upper, lower, at + sumAt.d),
          windowSum(upper, lower, at + sumAt.ss),
          windowSum(upper, lower, at + sumAt.dd),
          64,
          peak,
        );
      }
      this.similarity[channel]! += total;
    }
  }

  /** For a picture that is smaller than one window. */
  addWhole(sums: Float64Array, pixels: number): void {
    this.addErrors(sums);
    for (let channel = 0; channel < this.channels; channel++) {
      const [s = 0, d = 0, ss = 0, dd = 0] = Object.values(sumAt).map((at) => sums[at + channel]);
      this.similarity[channel] = similarity(s, d, ss, dd, pixels, this.peak);
    }
    this.windows = 1;
  }

  measuresOf(channels: readonly number[], pixels: number): PictureMeasures {
    const mean = (totals: Float64Array): number =>
      channels.reduce((sum, channel) => sum + totals[channel]!, 0) / channels.length;
    return {
      psnr: 10 * Math.log10((this.peak ** 2 * pixels) / mean(this.squaredError)),
      ssim: mean(this.similarity) / this.windows,
    };
  }
}

function addPlainly(a: Picture, b: Picture, totals: Totals): void {
  let upper = new Float64Array((a.width >> 2) * blockLength);
  let lower = upper.slice();
  for (let y = 0; y + 4 <= a.height; y += 4) {
    [upper, lower] = [lower, upper];
    for (let x = 0; x + 4 <= a.width; x += 4)
      sumBlock(a, b, { x, y, width: 4, height: 4 }, lower, (x / 4) * blockLength);
    totals.addErrors(lower);
    if (y > 0) totals.addWindows(upper, lower);
  }
}

function totalsOf(a: Picture, b: Picture): Totals {
  const { width, height, channels } = a;
  const totals = new Totals(channels, 2 ** a.depth - 1);
  const single = new Float64Array(blockLength);
  if (width < 8 || height < 8) {
    sumBlock(a, b, { x: 0, y: 0, width, height }, single);
    totals.addWhole(single, width * height);
    return totals;
  }
  const [right, bottom] = [width & ~3, height & ~3];
  totals.windows = (right / 4 - 1) * (bottom / 4 - 1);
  if (!addWithVectors(a, b, totals)) addPlainly(a, b, totals);
  // The last columns and rows fill no block, and so count for PSNR only.
  for (const edge of [
    { x: right, y: 0, width: width - right, height: bottom },
    { x: 0, y: bottom, width, height: height - bottom },
  ]) {
    sumBlock(a, b, edge, single);
    totals.addErrors(single);
  }
  return totals;
}

function areIdentical(a: Picture, b: Picture): boolean {
  for (let y = 0; y < a.height; y++) if (Buffer.compare(rowOf(a, y), rowOf(b, y)) !== 0) return false;
  return true;
}

/** Of two pictures of one size. Alpha is measured apart from the colours, and the worse figure counts. */
export function measurePictures(expected: Picture, actual: Picture): PictureMeasures {
  const [a, b] = [widenedFor(expected, actual), widenedFor(actual, expected)];
  if (areIdentical(a, b)) return { psnr: Infinity, ssim: 1 };
  const totals = totalsOf(a, b);
  const colours = totals.measuresOf([0, 1, 2], a.width * a.height);
  if (a.channels === 3) return colours;
  const alpha = totals.measuresOf([3], a.width * a.height);
  return { psnr: Math.min(colours.psnr, alpha.psnr), ssim: Math.min(colours.ssim, alpha.ssim) };
}
