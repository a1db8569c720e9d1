// Finds by how many samples one signal lags behind another.

/** The fast Fourier transform, in place. The length is a power of two. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  const bits = Math.log2(length);
  for (let index = 0; index < length; index++) {
    let mirrored = 0;
    for (let bit = 0; bit < bits; bit++) mirrored = (mirrored << 1) | ((index >> bit) & 1);
    if (mirrored <= index) continue;
    for (const part of [real, imaginary]) [part[index], part[mirrored]] = [part[mirrored]!, part[index]!];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cosine = Math.cos((-Math.PI * offset) / half);
      const sine = Math.sin((-Math.PI * offset) / half);
      for (let low = offset, high = offset + half; high < length; low += 2 * half, high += 2 * half) {
        const x = real[high]! * cosine - imaginary[high]! * sine;
        const y = real[high]! * sine + imaginary[high]! * cosine;
        real[high] = real[low]! - x;
        imaginary[high] = imaginary[low]! - y;
        real[low]! += x;
        imaginary[low]! += y;
      }
    }
  }
}

/** Gives the sum of `a[i] * b[i + lag]` for any lag. */
function correlation(a: Float64Array, b: Float64Array): (lag: number) => number {
  const size = 2 ** Math.ceil(Math.log2(a.length + b.length));
  const spectrum = (signal: Float64Array): [Float64Array, Float64Array] => {
    const parts: [Float64Array, Float64Array] = [new Float64Array(size), new Float64Array(size)];
    parts[0].set(signal);
    transform(...parts);
    return parts;
  };
  const [[aReal, aImaginary], [bReal, bImaginary]] = [spectrum(a), spectrum(b)];
  const real = aReal.map((value, index) => value * bReal[index]! + aImaginary[index]! * bImaginary[index]!);
  const imaginary = aImaginary.map(
    (value, index) => value * bReal[index]! - aReal[index]! * bImaginary[index]!,
  );
  transform(real, imaginary);
  return (lag) => real.at(lag)! / size;
}

/** Gives the energy of any range of the signal. */
function energies(signal: Float64Array): (start: number, end: number) => number {
  const before = new Float64Array(signal.length + 1);
  signal.forEach((value, index) => (before[index + 1] = before[index]! + value * value));
  return (start, end) => before[end]! - before[start]!;
}

/** Positive where `actual` is late. Undefined unless a shift explains nine tenths of the difference. */
export function timeShift(expected: Float64Array, actual: Float64Array): number | undefined {
  const length = Math.min(expected.length, actual.length);
  const [a, b] = [expected.subarray(0, length), actual.subarray(0, length)];
  const [products, aEnergy, bEnergy] = [correlation(a, b), energies(a), energies(b)];
  const errorAt = (lag: number): number => {
    const [start, end] = [Math.max(0, -lag), Math.min(length, length - lag)];
    const energy = aEnergy(start, end) + bEnergy(start + lag, end + lag);
    // Silence fits silence at any shift.
    if (energy < aEnergy(0, length) / 2) return Infinity;
    return Math.max(0, 1 - (2 * products(lag)) / energy);
  };
  // Smallest first: a tone also fits itself whole periods later.
  const lags = Array.from({ length }, (_, index) => (index % 2 === 1 ? (index + 1) / 2 : -index / 2));
  const errors = lags.map(errorAt);
  const least = errors.reduce((a, b) => Math.min(a, b), Infinity);
  if (!(least < errorAt(0) / 10)) return undefined;
  return lags[errors.findIndex((error) => error <= least * 1.2 + 1e-7)] || undefined;
}
