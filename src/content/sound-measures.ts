// The SNR of a sound against its reference: the energy of the reference over that of their difference.
import { mostPoints } from './media-report.js';
import type { Sound } from './wav.js';

const blockSamples = 32768;

/** The samples that two sounds of one format both have, a block at a time. */
export function* pairedBlocks(
  expected: Sound,
  actual: Sound,
): Generator<[expected: Float64Array, actual: Float64Array, start: number], void> {
  const length = Math.min(expected.length, actual.length);
  for (let start = 0; start < length; start += blockSamples) {
    const count = Math.min(blockSamples, length - start);
    yield [expected.read(start, count), actual.read(start, count), start];
  }
}

export interface Stretch {
  /** Its first sample. */
  readonly start: number;
  signal: number;
  noise: number;
}

/** In dB, over all channels. Infinite where nothing differs. */
export function snrOf(stretches: readonly Stretch[]): number {
  const total = (key: 'signal' | 'noise'): number =>
    stretches.reduce((sum, stretch) => sum + stretch[key], 0);
  return total('noise') === 0 ? Infinity : 10 * Math.log10(total('signal') / total('noise'));
}

/** The energies of consecutive stretches, of 10 ms or more. */
export function measureSound(expected: Sound, actual: Sound): Stretch[] {
  const { channels, rate } = expected;
  const length = Math.min(expected.length, actual.length);
  const size = Math.ceil(Math.max(rate / 100, length / mostPoints));
  const stretches = Array.from({ length: Math.ceil(length / size) }, (_, index) => ({
    start: index * size,
    signal: 0,
    noise: 0,
  }));
  for (const [reference, samples, start] of pairedBlocks(expected, actual)) {
    for (let index = 0; index < reference.length; index++) {
      const stretch = stretches[Math.floor((start + index / channels) / size)]!;
      const value = reference[index]!;
      const other = samples[index]!;
      if (Number.isFinite(value)) stretch.signal += value * value;
      if (value === other || Object.is(value, other)) continue;
      // A floating-point sample may be no number at all, which no limit may let pass.
      stretch.noise += Number.isNaN(value - other)
        ? Infinity
        : Math.max((value - other) ** 2, Number.MIN_VALUE);
    }
  }
  return stretches;
}
