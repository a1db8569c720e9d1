// Compares one part of a recorded sound with its reference, and says how they differ.
import path from 'node:path';
import type { MediaFolders } from './compare-frames.js';
import { measureOverTime, type MediaComparison, type MediaFinding } from './media-report.js';
import { soundCauses } from './sound-causes.js';
import { measureSound, snrOf } from './sound-measures.js';
import { openWav, type Sound } from './wav.js';
import { clockTime, measureText, unusableReference } from './wording.js';

function formatOf({ channels, rate }: Sound): string {
  return `${channels === 1 ? 'one channel' : `${channels} channels`} at ${rate} Hz`;
}

function lengthChange(expected: Sound, actual: Sound): MediaFinding[] {
  const change = actual.length - expected.length;
  if (change === 0) return [];
  const amount = `${Number(((Math.abs(change) / actual.rate) * 1000).toFixed(2))} ms ${change > 0 ? 'longer' : 'shorter'}`;
  const message = `the sound has ${actual.length} samples instead of ${expected.length}: it is ${amount}`;
  return [{ kind: 'sound-length', message }];
}

/** `startTime` is in seconds. */
export function compareSound(
  name: string,
  startTime: number,
  folders: MediaFolders,
  minSnr: number | undefined,
): MediaComparison {
  const actual = openWav(path.join(folders.actual, name));
  const reference = path.join(folders.expected, name);
  let expected: Sound;
  try {
    expected = openWav(reference);
  } catch (error) {
    return { findings: [unusableReference(reference, error)], measures: [], examples: [] };
  }
  if (formatOf(expected) !== formatOf(actual)) {
    const message = `the sound has ${formatOf(actual)}, but its reference has ${formatOf(expected)}`;
    return {
      findings: [{ kind: 'sound-format', message }],
      measures: [],
      examples: [{ name, caption: message }],
    };
  }

  const stretches = measureSound(expected, actual);
  const snr = snrOf(stretches);
  const timeOf = (sample: number): number => startTime + sample / actual.rate;
  const points = stretches.map((stretch) => [timeOf(stretch.start), snrOf([stretch])] as const);
  const findings = lengthChange(expected, actual);
  let sample = Math.min(expected.length, actual.length);
  if (!(snr >= (minSnr ?? Infinity))) {
    const worst = stretches.reduce((a, b) => (b.noise > a.noise ? b : a));
    const first = stretches.find(({ noise }) => noise > 0 && noise >= worst.noise / 100)!;
    const measure = `${minSnr === undefined ? 'not identical, ' : ''}${measureText('SNR', snr, minSnr)}`;
    const places = `it differs from ${clockTime(timeOf(first.start))}, and most at ${clockTime(timeOf(worst.start))}`;
    findings.push(...soundCauses(expected, actual, first.start, startTime));
    findings.push({ kind: 'sound', message: `sound: ${measure}; ${places}` });
    sample = worst.start;
  }
  return {
    findings,
    measures: [measureOverTime('SNR', minSnr, snr, points)],
    examples: findings.length > 0 ? [{ name, caption: findings[0]!.message, sample }] : [],
  };
}
