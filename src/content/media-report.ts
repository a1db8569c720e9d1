// What comparing pictures or sound with their references found. Part of the JSON report and of the library's API.

/** With none of them, the content must be identical. */
export interface MediaLimits {
  readonly minPsnr?: number;
  readonly minSsim?: number;
  readonly minSnr?: number;
}

export interface MeasureOverTime {
  readonly name: 'PSNR' | 'SSIM' | 'SNR';
  readonly limit?: number;
  /** What the limit is held against: the lowest of all frames, or the SNR of all the sound. Null is infinite. */
  readonly value: number | null;
  /** A frame's number or a time in seconds, and the measure there. A long stream gives the lowest of each stretch. */
  readonly points: readonly (readonly [place: number, value: number | null])[];
}

/** A file that is worth looking at, in the folders of both the expected and the actual media. */
export interface MediaExample {
  readonly name: string;
  readonly caption: string;
  /** For sound: the sample where it differs most. */
  readonly sample?: number;
}

export interface MediaReport {
  readonly measures: readonly MeasureOverTime[];
  readonly examples: readonly MediaExample[];
}

export interface MediaFinding {
  readonly kind: string;
  readonly message: string;
}

export interface MediaComparison extends MediaReport {
  /** None when the media match. */
  readonly findings: readonly MediaFinding[];
}

export const mostPoints = 1000;

export function measureOverTime(
  name: MeasureOverTime['name'],
  limit: number | undefined,
  value: number,
  all: readonly (readonly [number, number])[],
): MeasureOverTime {
  // JSON has no infinite numbers.
  const finite = (figure: number): number | null => (figure === Infinity ? null : Math.max(figure, -999));
  const stretch = Math.ceil(all.length / mostPoints);
  const points: [number, number | null][] = [];
  for (let start = 0; start < all.length; start += stretch) {
    const [place, lowest] = all.slice(start, start + stretch).reduce((a, b) => (b[1] < a[1] ? b : a));
    points.push([place, finite(lowest)]);
  }
  return { name, limit, value: finite(value), points };
}
