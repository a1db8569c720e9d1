// WAV files, written and read in flat memory.
import { closeSync, fstatSync, openSync, readSync, writeFileSync, writeSync } from 'node:fs';

/** Samples are little-endian and interleaved. Integers of one byte are unsigned, and wider ones signed. */
export interface SoundFormat {
  readonly rate: number;
  readonly channels: number;
  readonly isFloat: boolean;
  readonly sampleBytes: number;
}

const tags = { integer: 1, float: 3, extensible: 0xfffe } as const;
const headerBytes = 44;

function header({ rate, channels, isFloat, sampleBytes }: SoundFormat, size: number): Buffer {
  const bytes = Buffer.from('RIFF....WAVEfmt \x10\0\0\0................data....', 'latin1');
  bytes.writeUInt32LE(headerBytes - 8 + size + (size % 2), 4);
  bytes.writeUInt16LE(isFloat ? tags.float : tags.integer, 20);
  bytes.writeUInt16LE(channels, 22);
  bytes.writeUInt32LE(rate, 24);
  bytes.writeUInt32LE((rate * channels * sampleBytes) % 2 ** 32, 28);
  bytes.writeUInt16LE(channels * sampleBytes, 32);
  bytes.writeUInt16LE(sampleBytes * 8, 34);
  bytes.writeUInt32LE(size, 40);
  return bytes;
}

/** A whole file of 16-bit samples, which every browser plays. */
export function playableWav(samples: Float64Array, rate: number, channels: number): Buffer {
  const body = Int16Array.from(samples, (value) =>
    Math.max(-32768, Math.min(32767, Math.round(value * 32768))),
  );
  const format = { rate, channels, isFloat: false, sampleBytes: 2 };
  return Buffer.concat([header(format, body.byteLength), new Uint8Array(body.buffer)]);
}

export class WavWriter {
  private readonly descriptor: number;
  private size = 0;

  constructor(
    file: string,
    readonly format: SoundFormat,
  ) {
    this.descriptor = openSync(file, 'wx');
    writeFileSync(this.descriptor, header(format, 0));
  }

  write(samples: Uint8Array): void {
    writeFileSync(this.descriptor, samples);
    this.size += samples.length;
  }

  close(): void {
    try {
      if (this.size % 2 === 1) writeFileSync(this.descriptor, new Uint8Array(1));
      writeSync(this.descriptor, header(this.format, this.size), 0, headerBytes, 0);
    } finally {
      closeSync(this.descriptor);
    }
  }
}

function readFormat(body: Buffer): SoundFormat {
  if (body.length < 16) throw new Error('it is cut short');
  const tag = body.readUInt16LE(body.readUInt16LE(0) === tags.extensible && body.length >= 26 ? 24 : 0);
  const [channels, rate, sampleBytes] = [
    body.readUInt16LE(2),
    body.readUInt32LE(4),
    body.readUInt16LE(14) / 8,
  ];
  const sizes = tag === tags.float ? [4, 8] : tag === tags.integer ? [1, 2, 3, 4] : [];
  if (!sizes.includes(sampleBytes) || channels === 0 || rate === 0)
    throw new Error('it holds neither integer nor floating-point samples');
  return { rate, channels, isFloat: tag === tags.float, sampleBytes };
}

function sampleDecoder({ isFloat, sampleBytes }: SoundFormat): (view: DataView, at: number) => number {
  if (isFloat)
    return (view, at) => (sampleBytes === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true));
  if (sampleBytes === 1) return (view, at) => view.getUint8(at) / 2 ** 7 - 1;
  if (sampleBytes === 2) return (view, at) => view.getInt16(at, true) / 2 ** 15;
  if (sampleBytes === 3)
    return (view, at) => view.getInt16(at + 1, true) / 2 ** 15 + view.getUint8(at) / 2 ** 23;
  return (view, at) => view.getInt32(at, true) / 2 ** 31;
}

function readBytes(file: string, position: number, length: number): Buffer<ArrayBuffer> {
  const descriptor = openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, fstatSync(descriptor).size - position)));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
  } finally {
    closeSync(descriptor);
  }
}

export interface Sound extends SoundFormat {
  /** In samples of one channel. */
  readonly length: number;
  /** Interleaved, with full scale at 1. Shorter than asked for at the end of the file. */
  read(start: number, count: number): Float64Array;
}

function soundAt(file: string, format: SoundFormat, position: number, size: number): Sound {
  const { channels, sampleBytes } = format;
  const frameBytes = channels * sampleBytes;
  const length = Math.floor(size / frameBytes);
  const decode = sampleDecoder(format);
  const read = (start: number, count: number): Float64Array => {
    const bytes = readBytes(
      file,
      position + start * frameBytes,
      Math.min(count, length - start) * frameBytes,
    );
    const view = new DataView(bytes.buffer);
    const samples = new Float64Array(bytes.length / sampleBytes);
    for (let index = 0; index < samples.length; index++) samples[index] = decode(view, index * sampleBytes);
    return samples;
  };
  return { ...format, length, read };
}

/** Throws the reason why the file cannot be read, such as `it is cut short`. */
export function openWav(file: string): Sound {
  if (!/^RIFF....WAVE$/s.test(readBytes(file, 0, 12).toString('latin1')))
    throw new Error('it is not a WAV file');
  let format: SoundFormat | undefined;
  for (let at = 12; ;) {
    const chunk = readBytes(file, at, 8);
    const size = chunk.length === 8 ? chunk.readUInt32LE(4) : Infinity;
    if (size === Infinity || readBytes(file, at + 7 + size, 1).length === 0)
      throw new Error('it is cut short');
    const type = chunk.toString('latin1', 0, 4);
    if (type === 'fmt ') format = readFormat(readBytes(file, at + 8, Math.min(size, 40)));
    if (type === 'data' && format) return soundAt(file, format, at + 8, size);
    at += 8 + size + (size % 2);
  }
}
