// Hunt and Szymanski's method. Myers', which the `diff` package has, is quadratic when all lines differ;
// this one is then at its fastest.

/** Undefined matches nothing. */
export type Key = string | number | undefined;
export type Pair = readonly [left: number, right: number];

/** A key as common as this says little about where a line belongs, and would make the search quadratic. */
const maxOccurrences = 24;

interface Link {
  readonly left: number;
  readonly right: number;
  readonly previous: Link | undefined;
}

function placesOf(keys: readonly Key[]): Map<Key, number[]> {
  const places = new Map<Key, number[]>();
  keys.forEach((key, index) => {
    if (key === undefined) return;
    const list = places.get(key);
    if (list) list.push(index);
    else places.set(key, [index]);
  });
  return places;
}

function firstNotBefore(ends: readonly Link[], right: number): number {
  let low = 0;
  let high = ends.length;
  if (high > 0 && ends[high - 1]!.right < right) return high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle]!.right < right) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The longest run of equal keys that both lists have in the same order, leaving out very common keys. */
export function commonSubsequence(leftKeys: readonly Key[], rightKeys: readonly Key[]): Pair[] {
  const places = placesOf(rightKeys);
  // For each length, the subsequence of that length that ends earliest on the right.
  const ends: Link[] = [];
  leftKeys.forEach((key, left) => {
    const rights = places.get(key);
    if (!rights || rights.length > maxOccurrences) return;
    for (let index = rights.length - 1; index >= 0; index--) {
      const right = rights[index]!;
      const length = firstNotBefore(ends, right);
      if (ends[length]?.right === right) continue;
      ends[length] = { left, right, previous: length > 0 ? ends[length - 1] : undefined };
    }
  });
  const pairs: Pair[] = [];
  for (let link = ends.at(-1); link; link = link.previous) pairs.push([link.left, link.right]);
  return pairs.reverse();
}
