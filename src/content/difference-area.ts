// Where two pictures differ.
import { sampleReader, type Picture } from './picture.js';

export interface DifferenceArea {
  /** The first and the last column and row. */
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  /** The pixels outside it differ too, but far less, as after lossy coding. */
  readonly hasNoiseOutside: boolean;
}

/** A difference counts as noise when the largest is this many times as large. */
const noiseRatio = 4;

/** Of two pictures of one size that are not identical. */
export function differenceArea(expected: Picture, actual: Picture): DifferenceArea {
  const [a, b] = [sampleReader(expected), sampleReader(actual)];
  const columns = new Uint16Array(expected.width);
  const rows = new Uint16Array(expected.height);
  for (let y = 0; y < rows.length; y++) {
    for (let x = 0; x < columns.length; x++) {
      for (let channel = 0; channel < 4; channel++) {
        const size = Math.abs(a(x, y, channel) - b(x, y, channel));
        if (size > columns[x]!) columns[x] = size;
        if (size > rows[y]!) rows[y] = size;
      }
    }
  }
  const span = (sizes: Uint16Array, noise: number): [number, number] => [
    sizes.findIndex((size) => size > noise),
    sizes.findLastIndex((size) => size > noise),
  ];
  const areaAbove = (noise: number): DifferenceArea => ({
    x: span(columns, noise),
    y: span(rows, noise),
    hasNoiseOutside: noise > 0,
  });
  const pixelsIn = ({ x, y }: DifferenceArea): number => (x[1] - x[0] + 1) * (y[1] - y[0] + 1);
  const all = areaAbove(0);
  const strong = areaAbove(rows.reduce((most, size) => Math.max(most, size)) / noiseRatio);
  return pixelsIn(strong) * 2 < pixelsIn(all) ? strong : all;
}
