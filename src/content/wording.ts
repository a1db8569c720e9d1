// The phrases that findings about pictures and sound share.
import { readFileSync } from 'node:fs';
import { displayPath } from '../support/display-path.js';
import { errorCode } from '../support/file-error.js';
import { messageOf } from '../support/input-error.js';
import type { MeasureOverTime, MediaFinding } from './media-report.js';

/** `0:00:01.200` */
export function clockTime(seconds: number): string {
  const total = Math.floor(seconds * 1000 + 1e-6);
  const part = (value: number, digits: number): string => String(Math.floor(value)).padStart(digits, '0');
  return `${part(total / 3_600_000, 1)}:${part((total / 60_000) % 60, 2)}:${part((total / 1000) % 60, 2)}.${part(total % 1000, 3)}`;
}

/** `PSNR 28.2 dB, below 40`. A figure gets as many digits as it takes to show on which side of its limit it is. */
export function measureText(name: MeasureOverTime['name'], value: number, limit?: number): string {
  const isBelow = (figure: number): boolean => figure < (limit ?? -Infinity);
  const misleads = (figure: number): boolean => isBelow(figure) !== isBelow(value);
  let digits = name === 'SSIM' ? 4 : 1;
  while (digits < 12 && misleads(Number(value.toFixed(digits)))) digits++;
  const figure = Number.isFinite(value) ? value.toFixed(digits) : `${value < 0 ? 'minus ' : ''}infinite`;
  return `${name} ${figure}${name === 'SSIM' ? '' : ' dB'}${isBelow(value) ? `, below ${limit}` : ''}`;
}

function isLfsPointer(file: string): boolean {
  try {
    return readFileSync(file).subarray(0, 40).includes('git-lfs');
  } catch {
    return false;
  }
}

/** For a reference that failed to load with `error`, and `others` more that did. */
export function unusableReference(file: string, error: unknown, others: number = 0): MediaFinding {
  const rest = others > 0 ? ` (and ${others} more cannot be used)` : '';
  const start = `the reference ${displayPath(file)}`;
  if (errorCode(error) === 'ENOENT')
    return {
      kind: 'reference-missing',
      message: `${start} is missing${rest}; restore it, or accept this run`,
    };
  const message = isLfsPointer(file)
    ? `${start} is a Git LFS pointer${rest}; run git lfs pull`
    : `${start} is damaged: ${messageOf(error)}${rest}; restore it, or accept this run`;
  return { kind: 'reference-damaged', message };
}
