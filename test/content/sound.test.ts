// The measure of sound, and the causes that its findings name.
import { expect, test } from 'vitest';
import { compareSound } from '../../src/content/compare-sound.js';
import { WavWriter } from '../../src/content/wav.js';
import { createProject } from '../support/project.js';

const rate = 8000;
const sine = (hertz, at) => 0.5 * Math.sin((2 * Math.PI * hertz * at) / rate);
const tones = (at, channel) => (at < 0 ? 0 : sine([437, 659][channel], at));
const noise = (at, channel) => (at < 0 ? 0 : ((Math.sin(at * 12.9898 + channel) * 43758.5453) % 1) / 2);

/** Compares one second of two sounds, each given as its sample at a place in a channel. */
function compare(expected, actual, { limit = 60, length = rate } = {}) {
  const project = createProject({ 'expected/.keep': '', 'actual/.keep': '' });
  for (const [side, sample, count] of [
    ['expected', expected, rate],
    ['actual', actual, length],
  ]) {
    const file = new WavWriter(project.path(`${side}/sound.wav`), {
      rate,
      channels: 2,
      isFloat: true,
      sampleBytes: 8,
    });
    file.write(
      new Uint8Array(Float64Array.from({ length: count * 2 }, (_, at) => sample(at >> 1, at & 1)).buffer),
    );
    file.close();
  }
  const { findings, measures } = compareSound(
    'sound.wav',
    0,
    { expected: project.path('expected'), actual: project.path('actual') },
    limit,
  );
  return { said: findings.map(({ message }) => message), snr: measures[0].value };
}

test('SNR is the energy of the reference over that of the difference', () => {
  const louder = (at, channel) => tones(at, channel) * 1.001;
  expect(compare(tones, louder).snr).toBeCloseTo(60, 6);
  expect(compare(tones, louder, { limit: 59.99 }).said).toEqual([]);
  expect(compare(tones, louder, { limit: 60.01 }).said.at(-1)).toMatch(/^sound: SNR 60.0 dB, below 60.01;/);
});

const between = (at) => at >= 2400 && at < 3200;

test.each([
  [(s) => (at, c) => s(at, c) / 2, 'the level is 6.0 dB lower'],
  [(s) => (at, c) => s(at, c) * (c ? 1.5 : 1), 'the level is 3.5 dB higher in the right channel'],
  [(s) => (at, c) => -s(at, c), 'the polarity is inverted'],
  [(s) => (at, c) => s(at - 80, c), 'the sound is shifted in time: 10 ms (80 samples) late'],
  [(s) => (at, c) => s(at + 3, c), 'the sound is shifted in time: 0.38 ms (3 samples) early'],
  [(s) => (at, c) => s(at, 1 - c), 'the left channel and the right channel are swapped'],
  [(s) => (at) => s(at, 0), 'the right channel holds what the left channel should'],
  [() => () => 0, 'silence from 0:00:00.000 to 0:00:01.000, where the reference has sound'],
  [
    (s) => (at, c) => (c ? 0 : s(at, c)),
    'silence from 0:00:00.000 to 0:00:01.000 in the right channel, where the reference has sound',
  ],
  [
    (s) => (at, c) => (between(at) ? 0 : s(at, c)),
    'silence from 0:00:00.300 to 0:00:00.400, where the reference has sound',
  ],
  [(s) => (at, c) => (at === 5 ? NaN : s(at, c)), 'some samples are infinite, or not a number'],
])('names the one cause of change %#', (change, cause) => {
  for (const sound of [tones, noise])
    expect(compare(sound, change(sound)).said).toEqual([cause, expect.stringMatching(/^sound: SNR/)]);
});

test('names no cause for unrelated sounds', () => {
  expect(compare(tones, noise).said).toEqual([expect.stringMatching(/^sound: SNR/)]);
});

test('one sample too few or too many fails under any limit', () => {
  expect(compare(tones, tones, { length: rate + 1, limit: 1 }).said).toEqual([
    'the sound has 8001 samples instead of 8000: it is 0.13 ms longer',
  ]);
  expect(compare(tones, tones, { length: rate - 1, limit: 1 }).said).toEqual([
    'the sound has 7999 samples instead of 8000: it is 0.13 ms shorter',
  ]);
});

test('sound in the place of a silent reference fails', () => {
  expect(compare(() => 0, tones, { limit: 1 }).said[0]).toMatch(
    /^sound from .*, where the reference is silent/,
  );
});
