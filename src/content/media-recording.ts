// Writes the pictures or the sound of a stream into a folder, while it runs.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { createFolder } from '../support/create-folder.js';
import { fileError } from '../support/file-error.js';
import { limits } from '../support/limits.js';
import { frameName, indexFile, plainFile, soundName, tooMuchMedia, type MediaIndex } from './media-files.js';
import type { Picture } from './picture.js';
import { encodePngSync } from './png.js';
import { WavWriter, type SoundFormat } from './wav.js';

/** Beyond this, frames are compressed as they come: that slows the stream down, but spares the disk. */
const mostPlainBytes = 2 ** 30;

export class MediaRecording {
  private readonly index: MediaIndex = { frames: [], soundStarts: [] };
  private wav: WavWriter | undefined;
  private plainBytes = 0;
  private finishedBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly pad: string,
  ) {
    createFolder(folder);
  }

  frame(picture: Picture, number: number, time: number | null): void {
    const { bytes, ...plain } = picture;
    if (this.index.frames.length === limits.mediaFrames) throw tooMuchMedia(this.pad);
    this.writing(() => {
      const staysPlain = (this.plainBytes += bytes.length) <= mostPlainBytes;
      if (staysPlain) writeFileSync(plainFile(this.folder, number), bytes);
      else writeFileSync(path.join(this.folder, frameName(number)), this.counted(encodePngSync(picture)));
      this.index.frames.push(staysPlain ? { number, time, plain } : { number, time });
    });
  }

  sound(format: SoundFormat, samples: Uint8Array, time: number | null): void {
    this.writing(() => {
      if (!this.wav || JSON.stringify(this.wav.format) !== JSON.stringify(format)) {
        this.closeSound();
        const part = this.index.soundStarts.push(time ?? 0);
        this.wav = new WavWriter(path.join(this.folder, soundName(part)), format);
      }
      this.wav.write(this.counted(samples));
    });
  }

  close(): void {
    this.writing(() => {
      this.closeSound();
      writeFileSync(indexFile(this.folder), JSON.stringify(this.index));
    });
  }

  private closeSound(): void {
    const { wav } = this;
    this.wav = undefined;
    wav?.close();
  }

  private counted(bytes: Uint8Array): Uint8Array {
    if ((this.finishedBytes += bytes.length) > limits.mediaBytes) throw tooMuchMedia(this.pad);
    return bytes;
  }

  private writing(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw fileError(`write the media of ${this.pad} in`, path.dirname(this.folder), error);
    }
  }
}
