// SSIM in its original form, which gst-validate's `validatessim` uses: on brightness alone, for each pixel, with a
// Gaussian window of 11x11 pixels around it.
import { sampleReader, type Picture } from './picture.js';

export interface Brightness {
  readonly width: number;
  readonly height: number;
  /** From 16 to 235, as the Y plane of video has it. */
  readonly values: Float64Array;
}

const radius = 5;
const weights = Float64Array.from({ length: 2 * radius + 1 }, (_, at) =>
  Math.exp(-((at - radius) ** 2) / 4.5),
);

/** By BT.601, or by BT.709 for the sizes at which GStreamer assumes that. */
export function brightnessOf(picture: Picture): Brightness {
  const { width, height } = picture;
  const [red, blue] = height > 576 ? [0.2126, 0.0722] : [0.299, 0.114];
  const sample = sampleReader(picture);
  const values = new Float64Array(width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const light = red * sample(x, y, 0) + (1 - red - blue) * sample(x, y, 1) + blue * sample(x, y, 2);
    return Math.round(16 + (219 * light) / 0xffff);
  });
  return { width, height, values };
}

/** Blurs each row, and turns the picture over its diagonal: twice blurs it both ways. The window ends at the edges. */
function blurAndTurn(values: Float64Array, width: number): Float64Array {
  const height = values.length / width;
  const turned = new Float64Array(values.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let [sum, total] = [0, 0];
      for (let near = Math.max(0, x - radius), last = Math.min(width - 1, x + radius); near <= last; near++) {
        const weight = weights[near - x + radius]!;
        sum += weight * values[y * width + near]!;
        total += weight;
      }
      turned[x * height + y] = sum / total;
    }
  }
  return turned;
}

/** The similarity around each pixel of two pictures of one size, from -1 to 1. */
export function similarityMap(
  { width, height, values: a }: Brightness,
  { values: b }: Brightness,
): Float64Array {
  const mean = (values: Float64Array): Float64Array => blurAndTurn(blurAndTurn(values, width), height);
  const [meanA, meanB] = [mean(a), mean(b)];
  const squares = mean(a.map((value, at) => value ** 2 + b[at]! ** 2));
  const products = mean(a.map((value, at) => value * b[at]!));
  const [c1, c2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2];
  return meanA.map((x, at) => {
    const y = meanB[at]!;
    const light = x * x + y * y;
    return (
      ((2 * x * y + c1) * (2 * (products[at]! - x * y) + c2)) / ((light + c1) * (squares[at]! - light + c2))
    );
  });
}

/** In grey: white where the pictures agree. */
export function pictureOfSimilarity(map: Float64Array, width: number): Picture {
  const bytes = new Uint8Array(map.length * 3).map((_, at) =>
    Math.max(0, 127 + 128 * map[Math.floor(at / 3)]!),
  );
  return { width, height: map.length / width, channels: 3, depth: 8, stride: width * 3, bytes };
}
