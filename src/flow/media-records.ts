// The decoded content that passes a pad, for reference media. Bytes are valid only during the call.
import type { Nanoseconds } from './records.js';

/** RGB or RGBA. 16-bit samples have their high byte first. */
export interface PictureRecord {
  readonly width: number;
  readonly height: number;
  readonly channels: 3 | 4;
  readonly depth: 8 | 16;
  readonly stride: number;
  readonly bytes: Uint8Array;
}

export interface SoundRecord {
  readonly pts: Nanoseconds | null;
  readonly bytes: Uint8Array;
  /** For audio that is not interleaved: where each channel starts, and how many samples it has. */
  readonly planes?: { readonly offsets: readonly number[]; readonly samples: number };
}

/** Its methods throw an InputError for what it cannot keep. */
export interface MediaSink {
  videoFormat(): void;
  /** `name` is GStreamer's, such as `S16LE`. */
  audioFormat(name: string, rate: number, channels: number): void;
  /** Called for every frame. Those that `reference-every` leaves out have no picture. */
  frame(pts: Nanoseconds | null, picture: PictureRecord | undefined): void;
  audio(record: SoundRecord): void;
  /** Returns the line for the log, unless nothing passed. `digest` is the SHA-1 of all the content. */
  close(digest: Uint8Array | undefined): string | undefined;
}
