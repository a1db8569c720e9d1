// Before it is compressed, each row of a PNG file is replaced by its difference from a prediction.
import { pixelBytes, rowOf, viewOf, type Picture, type PictureShape } from './picture.js';
import { vectorCode } from './vector-code.js';

const filters = { none: 0, left: 1, above: 2, average: 3, paeth: 4 } as const;

// With these masks, four bytes are subtracted at once and no borrow passes between them.
const lowBits = 0x7f7f7f7f;
const highBits = ~lowBits;

/** Every row is predicted from the one above, which is the only filter that can be undone many bytes at a time. */
export function filterRows(picture: Picture): Uint8Array {
  const { height, stride } = picture;
  const length = picture.width * pixelBytes(picture);
  const rows = Buffer.allocUnsafe((length + 1) * height);
  const [from, to] = [viewOf(picture.bytes), viewOf(rows)];
  rows[0] = filters.none;
  rows.set(rowOf(picture, 0), 1);
  for (let y = 1; y < height; y++) {
    let source = y * stride;
    let target = y * (length + 1);
    const end = source + length;
    rows[target++] = filters.above;
    for (; source + 4 <= end; source += 4, target += 4) {
      const word = from.getInt32(source, true);
      const above = from.getInt32(source - stride, true);
      to.setInt32(target, ((word | highBits) - (above & lowBits)) ^ ((word ^ ~above) & highBits), true);
    }
    for (; source < end; source++) rows[target++] = from.getUint8(source) - from.getUint8(source - stride);
  }
  return rows;
}

function prediction(filter: number, left: number, above: number, corner: number): number {
  if (filter === filters.left) return left;
  if (filter === filters.above) return above;
  if (filter === filters.average) return (left + above) >> 1;
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** Works in place. Each of `rows` starts with the number of its filter. */
export function unfilterRows(rows: Uint8Array, shape: PictureShape): Picture {
  const step = pixelBytes(shape);
  const stride = shape.width * step + 1;
  const code = vectorCode(2 * stride);
  for (let y = 0; y < shape.height; y++) {
    const filter = rows[y * stride]!;
    const [start, end] = [y * stride + 1, (y + 1) * stride];
    if (filter > filters.paeth) throw new Error(`row ${y} has an unknown filter`);
    if (filter === filters.none) continue;
    if (filter === filters.above && y > 0 && code) {
      code.memory.set(rows.subarray(start - stride, end));
      code.addRow(stride, 0, end - start);
      rows.set(code.memory.subarray(stride, 2 * stride - 1), start);
      continue;
    }
    for (let at = start; at < end; at++) {
      const hasLeft = at - step >= start;
      const corner = hasLeft && y > 0 ? rows[at - stride - step]! : 0;
      rows[at]! += prediction(filter, hasLeft ? rows[at - step]! : 0, y > 0 ? rows[at - stride]! : 0, corner);
    }
  }
  return { ...shape, stride, bytes: rows.subarray(1) };
}
