import { noTime } from '../syntax/clock-time.js';
import type { Nanoseconds } from './records.js';

/** `H:MM:SS.NNNNNNNNN`, or `none`. */
export function formatTime(time: Nanoseconds | null): string {
  if (time === null || time === noTime) return 'none';
  if (time < 0) return `-${formatTime(-time)}`;
  const nanoseconds = BigInt(time);
  const seconds = nanoseconds / 1_000_000_000n;
  const pad = (part: bigint, width: number): string => String(part).padStart(width, '0');
  const clock = `${seconds / 3600n}:${pad((seconds / 60n) % 60n, 2)}:${pad(seconds % 60n, 2)}`;
  return `${clock}.${pad(nanoseconds % 1_000_000_000n, 9)}`;
}
