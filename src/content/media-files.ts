// The folder of pictures or sound that lies beside a log.
import { readFileSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { inTurn } from './in-turn.js';
import type { Picture } from './picture.js';
import { decodePng, encodePng } from './png.js';

export const mediaFolder = (logFile: string): string => `${logFile}.media`;

/** Frames count from 0. */
export const frameName = (number: number): string => `frame-${String(number).padStart(6, '0')}.png`;

/** A change of format starts another part. Parts count from 1. */
export const soundName = (part: number): string => (part === 1 ? 'sound.wav' : `sound-${part}.wav`);

export const isMediaName = (name: string): boolean => /^(frame-\d+\.png|sound(-\d+)?\.wav)$/.test(name);

export interface RecordedFrame {
  readonly number: number;
  /** In seconds. */
  readonly time: number | null;
  /** Set while the frame is a file of plain samples, which is far quicker to write than a PNG file. */
  readonly plain?: Omit<Picture, 'bytes'>;
}

/** What a recording holds. It is never part of the references. */
export interface MediaIndex {
  readonly frames: RecordedFrame[];
  /** The time at which each part of the sound starts, in seconds. */
  readonly soundStarts: number[];
}

export const indexFile = (folder: string): string => path.join(folder, 'index.json');
export const plainFile = (folder: string, number: number): string => path.join(folder, `${number}.samples`);

export function readIndex(folder: string): MediaIndex {
  try {
    return JSON.parse(readFileSync(indexFile(folder), 'utf8')) as MediaIndex;
  } catch (error) {
    throw fileError('read', indexFile(folder), error);
  }
}

export async function readRecordedFrame(folder: string, { number, plain }: RecordedFrame): Promise<Picture> {
  if (!plain) return decodePng(await readFile(path.join(folder, frameName(number))));
  return { ...plain, bytes: await readFile(plainFile(folder, number)) };
}

export function tooMuchMedia(pad: string): InputError {
  return new InputError(
    `The reference media of ${pad} grew past the limit of ${limits.mediaBytes / 2 ** 30} GiB or ${limits.mediaFrames} frames. ` +
      'End the stream sooner, scale it down, or keep fewer frames with reference-every=10.',
  );
}

/** Turns a recording into what references are: PNG and WAV files, and nothing else. */
export async function finishMedia(folder: string, pad: string): Promise<void> {
  let size = 0;
  try {
    await inTurn(readIndex(folder).frames, async (frame) => {
      const target = path.join(folder, frameName(frame.number));
      const file = frame.plain
        ? await encodePng(await readRecordedFrame(folder, frame))
        : await readFile(target);
      if ((size += file.length) > limits.mediaBytes) throw tooMuchMedia(pad);
      if (!frame.plain) return;
      await writeFile(target, file);
      await rm(plainFile(folder, frame.number));
    });
    await rm(indexFile(folder));
  } catch (error) {
    throw fileError(`write the pictures of ${pad} in`, path.dirname(folder), error);
  }
}
