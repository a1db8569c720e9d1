// The small phrases that findings are made of.
import { legible } from '../log-lines.js';
import type { Entry } from './entry.js';

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a`, `a and b`, `a, b and c`. */
export function listed(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** At most `length` characters of a text, chosen so that the one at `focus` is among them. */
export function clipped(text: string, length: number, focus: number = 0): string {
  if (text.length <= length) return text;
  const start = focus < length * 0.75 ? 0 : Math.floor(focus - length / 4);
  return `${start > 0 ? '...' : ''}${text.slice(start, start + length)}${start + length < text.length ? '...' : ''}`;
}

/** Clips two texts so that the place where they part stays in view. */
export function clippedPair(left: string, right: string, length: number): [string, string] {
  let focus = 0;
  while (focus < left.length && left[focus] === right[focus]) focus++;
  return [clipped(left, length, focus), clipped(right, length, focus)];
}

/** `0:00:01.200` for `0:00:01.200000000`. No digit that counts is dropped. */
export function shortTime(time: string): string {
  return time.replace(/(\.\d{3}(?:\d{3})??)(?:000)+$/, '$1');
}

/** Such as `+1 ms`. Exact. */
export function signedDuration(nanoseconds: number): string {
  const size = Math.abs(nanoseconds);
  const [unit, scale] =
    size >= 1e9 ? ['s', 1e9] : size >= 1e6 ? ['ms', 1e6] : size >= 1e3 ? ['us', 1e3] : ['ns', 1];
  return `${nanoseconds < 0 ? '-' : '+'}${size / scale} ${unit}`;
}

/** Where a buffer is: at its time if it has one, and else at a line of the expectation. */
export function placeOf({ fields }: Entry, line: number): string {
  const time = fields.pts || fields.dts;
  return time ? `at ${shortTime(time)}` : `at line ${line}`;
}

export function firstPlace(count: number, buffer: Entry, line: number): string {
  return `${count > 1 ? 'first ' : ''}${placeOf(buffer, line)}`;
}

export function checkpointName({ text }: Entry): string {
  const name = legible(text.slice('CHECKPOINT: '.length));
  return name ? `CHECKPOINT "${clipped(name, 60)}"` : 'CHECKPOINT';
}
