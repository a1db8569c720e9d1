// `expected-color` of check-last-sample: every pixel of a region must have one colour.
import { splitStructure } from '../../flow/serialized-structure.js';
import type { Sample } from '../../gst/sample.js';
import { isRaw, VideoInfo } from '../../gst/video/video-info.js';
import { asItems, invalidValue, numberOf } from '../../syntax/field-values.js';
import type { Field } from '../../syntax/structure.js';
import type { ActionArguments, ActionParameters } from '../define-action.js';

export const colorParameters = {
  'expected-color': {
    type: 'value',
    description:
      'The colour of every pixel: 0xAARRGGBB, or 3 or 4 numbers from 0 to 1, such as <1.0, 0.0, 0.0>.',
  },
  tolerance: {
    type: 'number',
    description: 'By how much red, green, blue and alpha may each differ. 0.01 by default.',
  },
  x: { type: 'integer', description: 'The left edge of the region that expected-color is for.' },
  y: { type: 'integer', description: 'The top edge of that region.' },
  width: { type: 'integer', description: 'The width of that region. By default it reaches the right edge.' },
  height: { type: 'integer', description: 'The height of that region. By default it reaches the bottom.' },
} as const satisfies ActionParameters;

/** Red, green, blue and alpha, from 0 to 1. */
function readColor(field: Field): number[] {
  const { value } = field;
  const items = asItems(field).map((item) => numberOf(item.value) ?? NaN);
  if ((items.length === 3 || items.length === 4) && items.every((item) => item >= 0 && item <= 1))
    return [...items, 1].slice(0, 4);
  const word = value.kind === 'scalar' && /^(0x[\da-f]+|-?\d+)$/i.test(value.text) ? Number(value.text) : NaN;
  if (word >= -(2 ** 31) && word < 2 ** 32)
    return [16, 8, 0, 24].map((shift) => ((word >>> shift) & 0xff) / 0xff);
  throw invalidValue(field, '0xAARRGGBB, or 3 or 4 numbers from 0 to 1, such as <1.0, 0.0, 0.0>');
}

const shown = (color: readonly number[]): string =>
  `rgba(${color.map((part) => part.toFixed(4)).join(', ')})`;

/** Throws if the sample, which is the last of the sink `name`, has another colour. */
export function checkColor(
  sample: Sample,
  name: string,
  args: ActionArguments<typeof colorParameters>,
): void {
  const { 'expected-color': field, tolerance = 0.01, x = 0, y = 0 } = args;
  if (!field) return;
  const expected = readColor(field);
  if (!(tolerance >= 0 && tolerance < 1))
    throw new Error(`tolerance=${tolerance} is not valid: colours go from 0 to 1. Use such as 0.02.`);
  const caps = splitStructure(sample.caps ?? 'no caps');
  if (!isRaw('video', caps))
    throw new Error(`expected-color needs raw video, but ${name} has ${caps.name}. Decode it first.`);
  const info = new VideoInfo(caps);
  const extent = (given: number = 0, rest: number): number => (given > 0 ? given : rest);
  const [width, height] = [extent(args.width, info.width - x), extent(args.height, info.height - y)];
  const region = `(${x}, ${y}) ${width}x${height}`;
  if (Math.min(x, y) < 0 || Math.min(width, height) < 1 || x + width > info.width || y + height > info.height)
    throw new Error(
      `The region ${region} does not lie inside the ${info.width}x${info.height} frame of ${name}.`,
    );

  const rgba = info.inFormat('RGBA64_BE');
  const [pixels, stride] = [new DataView(sample.converted(info, rgba).buffer), rgba.stride];
  const part = (column: number, row: number, index: number): number =>
    pixels.getUint16(row * stride + column * 8 + index * 2) / 0xffff;
  let worst = { column: x, row: y, deviation: 0 };
  for (let row = y; row < y + height; row++) {
    for (let column = x; column < x + width; column++) {
      for (let index = 0; index < 4; index++) {
        const deviation = Math.abs(part(column, row, index) - expected[index]!);
        if (deviation > worst.deviation) worst = { column, row, deviation };
      }
    }
  }
  const { column, row, deviation } = worst;
  if (deviation <= tolerance) return;
  const found = expected.map((_, index) => part(column, row, index));
  throw new Error(
    `Color mismatch in the region ${region} of ${name}: the pixel (${column}, ${row}) is ${shown(found)}, not ${shown(expected)}. It differs by ${deviation.toFixed(4)}, and the tolerance is ${tolerance}.`,
  );
}
