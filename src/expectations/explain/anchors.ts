// The lines of two windows that surely belong together, given a way to recognise a buffer.
import { commonSubsequence, type Key, type Pair } from './common-subsequence.js';
import type { Entry } from './entry.js';

export interface Keyed {
  readonly entries: readonly Entry[];
  readonly keys: readonly Key[];
}

export interface Anchor {
  readonly left: number;
  readonly right: number;
  /** Set where the buffer at `left` is not the one at `right`, but the one at `partner`. */
  readonly reordered?: { readonly kind: 'swapped' | 'moved'; readonly partner: number };
}

/** The buffers that no pair holds, by key. A key that several have maps to undefined. */
function looseBuffers({ entries, keys }: Keyed, taken: readonly number[]): Map<Key, number | undefined> {
  const loose = new Map<Key, number | undefined>();
  let next = 0;
  keys.forEach((key, index) => {
    if (taken[next] === index) next++;
    else if (key !== undefined && entries[index]!.isBuffer)
      loose.set(key, loose.has(key) ? undefined : index);
  });
  return loose;
}

function buffersOutOfOrder(expected: Keyed, actual: Keyed, inOrder: readonly Pair[]): Pair[] {
  const lefts = looseBuffers(
    expected,
    inOrder.map(([left]) => left),
  );
  if (lefts.size === 0) return [];
  const rights = looseBuffers(
    actual,
    inOrder.map(([, right]) => right),
  );
  const pairs: Pair[] = [];
  for (const [key, left] of lefts) {
    const right = rights.get(key);
    if (left !== undefined && right !== undefined) pairs.push([left, right]);
  }
  return pairs;
}

/** Pairs the n-th of these buffers on the left with the n-th on the right, so that no two anchors cross. */
function byPlace(buffers: Pair[]): Anchor[] {
  buffers.sort((a, b) => a[0] - b[0]);
  const rights = buffers.map(([, right]) => right).sort((a, b) => a - b);
  const rankOf = new Map(rights.map((right, rank) => [right, rank]));
  return buffers.map(([left, partner], rank) => {
    const right = rights[rank]!;
    if (partner === right) return { left, right };
    const isSwap = buffers[rankOf.get(partner)!]![1] === right;
    return { left, right, reordered: { kind: isSwap ? 'swapped' : 'moved', partner } };
  });
}

/** Adds those of `others` that cross none of `buffers`. */
function merge(buffers: readonly Anchor[], others: readonly Pair[]): Anchor[] {
  const anchors: Anchor[] = [];
  let next = 0;
  for (const [left, right] of others) {
    while (next < buffers.length && buffers[next]!.left < left) anchors.push(buffers[next++]!);
    const [before, after] = [buffers[next - 1]?.right ?? -1, buffers[next]?.right ?? Infinity];
    if (before < right && right < after) anchors.push({ left, right });
  }
  return [...anchors, ...buffers.slice(next)];
}

/** In the order of both windows. */
export function findAnchors(expected: Keyed, actual: Keyed): Anchor[] {
  const inOrder = commonSubsequence(expected.keys, actual.keys);
  const isBuffer = ([left]: Pair): boolean => expected.entries[left]!.isBuffer;
  const outOfOrder = inOrder.length > 0 ? buffersOutOfOrder(expected, actual, inOrder) : [];
  if (outOfOrder.length === 0) return inOrder.map(([left, right]) => ({ left, right }));
  return merge(
    byPlace([...inOrder.filter(isBuffer), ...outOfOrder]),
    inOrder.filter((pair) => !isBuffer(pair)),
  );
}
