// Finds where one sound is silent and another is not.
import { pairedBlocks } from './sound-measures.js';
import type { Sound } from './wav.js';

/** Dither reaches one step of 16 bits. */
const quiet = 1.5 / 2 ** 15;
const shortestSeconds = 0.002;

export interface Silences {
  readonly channel: number;
  count: number;
  /** The first of them, in samples. */
  start: number;
  end: number;
  /** That of the other sound, in all of them. */
  energy: number;
}

/** For each channel of `sound` that has silences where `other` has none. */
export function silencesIn(sound: Sound, other: Sound): Silences[] {
  const { channels, rate } = sound;
  const all = Array.from({ length: channels }, (_, channel) => ({
    channel,
    count: 0,
    start: 0,
    end: 0,
    energy: 0,
  }));
  // Of each silence, only the part in which the other sound can be heard.
  const runs = all.map(() => ({ start: 0, end: 0, energy: 0 }));
  const endRun = (channel: number): void => {
    const [run, found] = [runs[channel]!, all[channel]!];
    const length = run.end - run.start;
    if (length >= rate * shortestSeconds && run.energy > length * (10 * quiet) ** 2) {
      if (found.count++ === 0) [found.start, found.end] = [run.start, run.end];
      found.energy += run.energy;
    }
    run.energy = 0;
  };
  for (const [samples, others, start] of pairedBlocks(sound, other)) {
    for (let index = 0; index < samples.length; index++) {
      const channel = index % channels;
      const run = runs[channel]!;
      if (Math.abs(samples[index]!) > quiet) endRun(channel);
      else if (Math.abs(others[index]!) > quiet) {
        run.end = start + Math.floor(index / channels) + 1;
        if (run.energy === 0) run.start = run.end - 1;
        run.energy += others[index]! ** 2;
      }
    }
  }
  for (const { channel } of all) endRun(channel);
  return all.filter(({ count }) => count > 0);
}
