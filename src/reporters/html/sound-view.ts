// The expected and the actual sound: their waveforms, a player for each, and a close look where they differ most.
import { clockTime } from '../../content/wording.js';
import { openWav, playableWav, type Sound } from '../../content/wav.js';
import { markup, type Markup } from '../markup.js';

const width = 1200;
const laneHeight = 60;
const mostLanes = 8;
/** About 20 s of stereo, which keeps the page small. */
const mostPlayableSamples = 2_000_000;
const closeUpSeconds = 0.02;

const level = (value: number, lane: number, peak: number): string =>
  ((lane + 0.5 - (0.46 * Math.max(-peak, Math.min(peak, value || 0))) / peak) * laneHeight).toFixed(1);

/** For each column and channel, the lowest and the highest sample. `length` samples fill the width. */
function envelope(sound: Sound, length: number): [low: number, high: number][][] {
  const { channels } = sound;
  return Array.from({ length: Math.ceil((width * sound.length) / length) }, (_, column) => {
    const start = Math.floor((column * length) / width);
    const ranges = Array.from({ length: channels }, (): [number, number] => [Infinity, -Infinity]);
    sound.read(start, Math.ceil(length / width) + 1).forEach((value, index) => {
      const range = ranges[index % channels]!;
      if (value < range[0]) range[0] = value;
      if (value > range[1]) range[1] = value;
    });
    return ranges.slice(0, mostLanes);
  });
}

function drawing(label: string, channels: number, content: Markup[]): Markup {
  return markup`<svg viewBox="0 0 ${width} ${Math.min(channels, mostLanes) * laneHeight}" role="img" aria-label="${label}">${content}</svg>`;
}

function player(sound: Sound, around: number, label: string): Markup {
  const count = Math.floor(mostPlayableSamples / sound.channels);
  const start = Math.max(0, Math.min(around - Math.floor(count / 2), sound.length - count));
  const file = playableWav(sound.read(start, count), sound.rate, sound.channels);
  const part =
    sound.length > count &&
    `The player holds ${clockTime(start / sound.rate)} to ${clockTime((start + count) / sound.rate)} of the file.`;
  return markup`<audio controls aria-label="${label}" src="data:audio/wav;base64,${file.toString('base64')}"></audio> <span class="time">${part}</span>`;
}

function closeUp(sides: readonly (readonly [string, Sound])[], sample: number): Markup {
  const { rate, channels } = sides[0]![1];
  const count = Math.max(2, Math.ceil(rate * closeUpSeconds));
  const start = Math.max(0, sample - Math.floor(count / 4));
  const excerpts = sides.map(([, sound]) => sound.read(start, count));
  const peak = excerpts.reduce(
    (most, samples) => samples.reduce((a, b) => Math.max(a, Math.abs(b) || 0), most),
    1e-9,
  );
  const lines = excerpts.flatMap((samples, side) =>
    Array.from({ length: Math.min(channels, mostLanes) }, (_, lane) => {
      const values = [...samples.filter((_, index) => index % channels === lane)];
      const points = values.map(
        (value, index) => `${((index * width) / count).toFixed(1)},${level(value, lane, peak)}`,
      );
      return markup`<polyline class="${sides[side]![0].toLowerCase()}" points="${points.join(' ')}"/>`;
    }),
  );
  const caption = `Both, for ${closeUpSeconds * 1000} ms from ${clockTime(start / rate)} of the file`;
  return markup`<figure class="wave"><figcaption>${caption}</figcaption>${drawing('Both waveforms, close up', channels, lines)}</figure>`;
}

/** `sample` is where they differ most. It is missing where their formats differ. */
export function soundView(expectedFile: string, actualFile: string, sample: number | undefined): Markup {
  const sides = [
    ['Expected', openWav(expectedFile)],
    ['Actual', openWav(actualFile)],
  ] as const;
  const seconds = Math.max(...sides.map(([, { length, rate }]) => length / rate));
  const envelopes = sides.map(([, sound]) => envelope(sound, seconds * sound.rate));
  const peak = envelopes
    .flat(3)
    .reduce((most, value) => Math.max(most, Number.isFinite(value) ? Math.abs(value) : 0), 1e-9);
  const figures = sides.map(([name, sound], side) => {
    const strokes = envelopes[side]!.flatMap((ranges, column) =>
      ranges.map(
        ([low, high], lane) => `M${column + 0.5} ${level(low, lane, peak)}V${level(high, lane, peak)}v-.5`,
      ),
    );
    const waveform = drawing(`${name} waveform`, sound.channels, [
      markup`<path class="${name.toLowerCase()}" d="${strokes.join('')}"/>`,
    ]);
    return markup`<figure class="wave"><figcaption>${name} <span class="time">${clockTime(sound.length / sound.rate)}</span></figcaption>${waveform}${player(sound, sample ?? 0, `${name} sound`)}</figure>`;
  });
  return markup`<div class="sound">${figures}${sample !== undefined && closeUp(sides, sample)}</div>`;
}
