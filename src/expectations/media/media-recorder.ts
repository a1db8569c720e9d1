// The pictures or the sound of one log, on their way into the folder beside it.
import { mediaFolder } from '../../content/media-files.js';
import { MediaRecording } from '../../content/media-recording.js';
import { rawSound, type RawSound } from '../../content/raw-sound.js';
import { closingLine } from '../../flow/closing-lines.js';
import { keepsMedia } from '../../flow/content-options.js';
import type { FlowRecorder } from '../../flow/flow-recorder.js';
import type { FlowOptions } from '../../flow/options.js';
import type { MediaSink, PictureRecord, SoundRecord } from '../../flow/media-records.js';
import type { Nanoseconds } from '../../flow/records.js';
import { InputError } from '../../support/input-error.js';

const seconds = (time: Nanoseconds | null): number | null => (time === null ? null : Number(time) / 1e9);

class MediaRecorder implements MediaSink {
  private readonly recording: MediaRecording;
  private kind: 'video' | 'audio' | undefined;
  private frames = 0;
  private samples = 0;
  private sound: RawSound | undefined;

  constructor(
    private readonly pad: string,
    private readonly options: FlowOptions,
    logFile: string,
  ) {
    this.recording = new MediaRecording(mediaFolder(logFile), pad);
  }

  videoFormat(): void {
    const { minPsnr, minSsim, minSnr } = this.options;
    this.settleKind('video');
    if (minSnr !== undefined && (minPsnr ?? minSsim) === undefined)
      throw new InputError(
        `min-snr is for sound, but ${this.pad} carries pictures. Use min-psnr or min-ssim.`,
      );
  }

  audioFormat(name: string, rate: number, channels: number): void {
    const { minPsnr, minSsim, minSnr } = this.options;
    this.settleKind('audio');
    if (minSnr === undefined && (minPsnr ?? minSsim) !== undefined)
      throw new InputError(
        `min-psnr and min-ssim are for pictures, but ${this.pad} carries sound. Use min-snr.`,
      );
    this.sound = rawSound(name, rate, channels);
    if (!this.sound)
      throw new InputError(
        `A WAV file cannot hold the format ${name} of ${this.pad}. Put audioconvert before it.`,
      );
  }

  frame(pts: Nanoseconds | null, picture: PictureRecord | undefined): void {
    if (picture) this.recording.frame(picture, this.frames, seconds(pts));
    this.frames++;
  }

  audio({ pts, bytes, planes }: SoundRecord): void {
    const { format, convert } = this.sound!;
    const samples = convert(bytes, planes);
    this.samples += samples.length / format.channels / format.sampleBytes;
    if (samples.length > 0) this.recording.sound(format, samples, seconds(pts));
  }

  close(digest: Uint8Array | undefined): string | undefined {
    const { frames, samples } = this;
    const { referenceEvery = 1 } = this.options;
    this.recording.close();
    if (frames + samples === 0) return undefined;
    const amount =
      frames > 0 ? { frames, every: referenceEvery > 1 ? referenceEvery : undefined } : { samples };
    return closingLine('reference-media', { ...amount, sha1: digest && Buffer.from(digest).toString('hex') });
  }

  private settleKind(kind: 'video' | 'audio'): void {
    if ((this.kind ??= kind) !== kind)
      throw new InputError(
        `${this.pad} carries both pictures and sound. Record a pad that has only one of them.`,
      );
  }
}

export function mediaRecorderFor({ name, options, file }: FlowRecorder): MediaSink | undefined {
  return keepsMedia(options) ? new MediaRecorder(name, options, file) : undefined;
}
