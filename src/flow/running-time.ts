import { noTime } from '../syntax/clock-time.js';
import type { Nanoseconds, Segment } from './records.js';

/** When a timestamp is played, counted from the start of playback. Undefined for one outside the segment. */
export function runningTime(segment: Segment | undefined, time: Nanoseconds | null): bigint | undefined {
  if (segment?.format !== 'TIME' || time === null) return undefined;
  const { start, stop, offset, base, rate } = segment;
  const position = BigInt(time);
  if (position < start || position > stop || (rate < 0 && stop === noTime)) return undefined;
  const played = rate > 0 ? position - start - offset : stop - offset - position;
  const running =
    base + (Math.abs(rate) === 1 ? played : BigInt(Math.trunc(Number(played) / Math.abs(rate))));
  return running < 0n ? undefined : running;
}
