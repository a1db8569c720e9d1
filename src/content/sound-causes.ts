// Names the simplest cause of the difference between two sounds. Nothing here decides whether they match.
import type { MediaFinding } from './media-report.js';
import { silencesIn, type Silences } from './silences.js';
import { pairedBlocks } from './sound-measures.js';
import { timeShift } from './time-shift.js';
import type { Sound } from './wav.js';
import { clockTime } from './wording.js';

/** Shifts of up to half as many samples are found. */
const shiftExcerpt = 2 ** 17;

/** The sums of products over whole channels. Each of the causes below follows from them. */
class Energies {
  readonly channels: number[];
  readonly expected: Float64Array;
  readonly actual: Float64Array;
  private readonly products: Float64Array;

  constructor(expected: Sound, actual: Sound) {
    const count = expected.channels;
    this.channels = Array.from({ length: count }, (_, channel) => channel);
    [this.expected, this.actual] = [new Float64Array(count), new Float64Array(count)];
    this.products = new Float64Array(count * count);
    for (const [reference, samples] of pairedBlocks(expected, actual)) {
      for (let index = 0; index < reference.length; index++) {
        const from = index % count;
        this.expected[from]! += reference[index]! ** 2;
        this.actual[from]! += samples[index]! ** 2;
        for (let to = 0; to < count; to++)
          this.products[from * count + to]! += reference[index]! * samples[index - from + to]!;
      }
    }
  }

  product(from: number, to: number): number {
    return this.products[from * this.channels.length + to]!;
  }

  /** Between a channel of the reference and one of the actual sound. */
  error(from: number, to: number = from): number {
    return Math.max(0, this.expected[from]! + this.actual[to]! - 2 * this.product(from, to));
  }

  get totalError(): number {
    return this.channels.reduce((sum, channel) => sum + this.error(channel), 0);
  }
}

class Causes {
  private readonly energies: Energies;

  constructor(
    private readonly expected: Sound,
    private readonly actual: Sound,
    private readonly startTime: number,
  ) {
    this.energies = new Energies(expected, actual);
  }

  find(firstDifference: number): MediaFinding[] {
    const { expected, actual, energies } = this;
    if (!Number.isFinite(energies.totalError))
      return [{ kind: 'sound-invalid', message: 'some samples are infinite, or not a number' }];
    const swap = this.swap();
    if (swap) return [swap];
    const [lost, gained] = [silencesIn(actual, expected), silencesIn(expected, actual)];
    const silences = [
      ...this.silence(lost, (span) => `silence ${span}, where the reference has sound`),
      ...this.silence(gained, (span) => `sound ${span}, where the reference is silent`),
    ];
    const silenced = [...lost, ...gained].reduce((sum, { energy }) => sum + energy, 0);
    const onlySilence = energies.totalError - silenced < energies.totalError / 100;
    if (onlySilence && (lost.length === 0 || gained.length === 0)) return silences;
    const cause = this.level(0.01) ?? this.shift(firstDifference) ?? this.level(0.5);
    return cause?.kind === 'sound-shift' ? [cause] : [...silences, ...(cause ? [cause] : [])];
  }

  private channelName(channel: number): string {
    return this.expected.channels === 2
      ? `the ${['left', 'right'][channel]} channel`
      : `channel ${channel + 1}`;
  }

  /** Empty where all channels are meant. */
  private inChannels(channels: readonly number[]): string {
    if (channels.length === this.expected.channels) return '';
    return ` in ${channels.map((channel) => this.channelName(channel)).join(' and ')}`;
  }

  private swap(): MediaFinding | undefined {
    const { energies } = this;
    const moves = energies.channels.flatMap((to) => {
      const from = energies.channels.reduce((a, b) =>
        energies.error(b, to) < energies.error(a, to) ? b : a,
      );
      const own = energies.error(to);
      return energies.error(from, to) < own / 100 && own > energies.totalError / 100 ? [{ from, to }] : [];
    });
    const [first, second] = moves;
    // A channel that went silent is no copy of one that always was.
    if (!first || moves.every(({ from }) => energies.expected[from] === 0)) return undefined;
    const message =
      moves.length === 2 && first.from === second?.to && first.to === second.from
        ? `${this.channelName(first.to)} and ${this.channelName(first.from)} are swapped`
        : moves
            .map(({ from, to }) => `${this.channelName(to)} holds what ${this.channelName(from)} should`)
            .join(', ');
    return { kind: 'sound-channels', message };
  }

  private silence(found: readonly Silences[], words: (span: string) => string): MediaFinding[] {
    if (found.length === 0) return [];
    const { start, end, count } = found.reduce((a, b) => (b.start < a.start ? b : a));
    const time = (sample: number): string => clockTime(this.startTime + sample / this.expected.rate);
    const channels = this.inChannels(found.map(({ channel }) => channel));
    const more = count > 1 ? `; the first of ${count} such places` : '';
    return [
      { kind: 'sound-silence', message: words(`from ${time(start)} to ${time(end)}${channels}`) + more },
    ];
  }

  /** A gain for each channel, if that leaves no more than the share `unexplained` of the difference. */
  private level(unexplained: number): MediaFinding | undefined {
    const { energies } = this;
    const channelsByChange = new Map<string, number[]>();
    let left = 0;
    for (const channel of energies.channels) {
      const product = energies.product(channel, channel);
      const gain = product / energies.expected[channel]!;
      // Without this, any two unrelated sounds would be explained by a gain near 0.
      const isAlike = gain * product > 0.9 * energies.actual[channel]!;
      left += isAlike ? energies.actual[channel]! - gain * product : energies.error(channel);
      if (!isAlike || energies.error(channel) < energies.totalError / 1000) continue;
      const decibels = 20 * Math.log10(Math.abs(gain));
      const amount = Math.abs(decibels).toFixed(Math.abs(decibels) < 1 ? 3 : 1);
      const parts = [
        Number(amount) > 0 && `the level is ${amount} dB ${decibels < 0 ? 'lower' : 'higher'}`,
        gain < 0 && 'the polarity is inverted',
      ];
      const change = parts.filter(Boolean).join(' and ');
      if (change) channelsByChange.set(change, [...(channelsByChange.get(change) ?? []), channel]);
    }
    if (channelsByChange.size === 0 || left > unexplained * energies.totalError) return undefined;
    const changes = [...channelsByChange].map(([change, channels]) => change + this.inChannels(channels));
    return { kind: 'sound-level', message: changes.join(', ') };
  }

  private shift(start: number): MediaFinding | undefined {
    const { energies } = this;
    const { channels, rate } = this.expected;
    const worst = energies.channels.reduce((a, b) => (energies.error(b) > energies.error(a) ? b : a));
    const excerpt = (sound: Sound): Float64Array =>
      sound.read(start, shiftExcerpt).filter((_, index) => index % channels === worst);
    const lag = timeShift(excerpt(this.expected), excerpt(this.actual));
    if (lag === undefined) return undefined;
    const size = Math.abs(lag);
    const amount = `${Number(((size / rate) * 1000).toFixed(2))} ms (${size} ${size === 1 ? 'sample' : 'samples'})`;
    const from = start > 0 ? `, from ${clockTime(this.startTime + start / rate)}` : '';
    return {
      kind: 'sound-shift',
      message: `the sound is shifted in time: ${amount} ${lag > 0 ? 'late' : 'early'}${from}`,
    };
  }
}

/** For two sounds of one rate and number of channels. `firstDifference` is a sample, and `startTime` in seconds. */
export function soundCauses(
  expected: Sound,
  actual: Sound,
  firstDifference: number,
  startTime: number,
): MediaFinding[] {
  return new Causes(expected, actual, startTime).find(firstDifference);
}
