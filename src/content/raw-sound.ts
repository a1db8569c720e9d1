// Raw audio in any of GStreamer's sample formats, to the samples of a WAV file. Nothing is lost.
import type { SoundFormat } from './wav.js';

export interface RawSound {
  readonly format: SoundFormat;
  /** `planes` is for audio that is not interleaved: where each channel starts, and how many samples it has. */
  readonly convert: (bytes: Uint8Array, planes?: SoundPlanes) => Uint8Array;
}

export interface SoundPlanes {
  readonly offsets: readonly number[];
  readonly samples: number;
}

/** `name` is such as `S16LE`, `U24_32BE` or `F32LE`. Undefined for a format that is not known. */
export function rawSound(name: string, rate: number, channels: number): RawSound | undefined {
  const [, type, bitsText, container, order] = /^([SUF])(\d+)(?:_(32))?([LB]E)?$/.exec(name) ?? [];
  if (!type || !(rate > 0 && channels > 0)) return undefined;
  const bits = Number(bitsText);
  const sampleBytes = Math.ceil(bits / 8);
  const width = container ? 4 : sampleBytes;
  const flipsSign = type === (sampleBytes === 1 ? 'S' : 'U');
  const isReady = order !== 'BE' && bits === width * 8 && !flipsSign;

  const convertSample = (from: Uint8Array, source: number, to: Uint8Array, target: number): void => {
    const byteOf = (index: number): number => from[source + (order === 'BE' ? width - 1 - index : index)]!;
    if (type === 'F') {
      for (let index = 0; index < width; index++) to[target + index] = byteOf(index);
      return;
    }
    let value = 0;
    for (let index = 0; index < width; index++) value |= byteOf(index) << (8 * index);
    // Moved to the top of 32 bits, which also drops the unused bits of its container.
    value = (value << (32 - bits)) ^ (flipsSign ? 1 << 31 : 0);
    for (let index = 0; index < sampleBytes; index++)
      to[target + index] = value >> (8 * (4 - sampleBytes + index));
  };

  const convert = (bytes: Uint8Array, planes?: SoundPlanes): Uint8Array => {
    const samples = planes?.samples ?? Math.floor(bytes.length / width / channels);
    if (isReady && !planes) return bytes.subarray(0, samples * channels * width);
    const converted = new Uint8Array(samples * channels * sampleBytes);
    for (let sample = 0, index = 0; sample < samples; sample++) {
      for (let channel = 0; channel < channels; channel++, index++) {
        const source = planes ? planes.offsets[channel]! + sample * width : index * width;
        convertSample(bytes, source, converted, index * sampleBytes);
      }
    }
    return converted;
  };
  return { format: { rate, channels, isFloat: type === 'F', sampleBytes }, convert };
}
