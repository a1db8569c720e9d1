// The options of a flow that look at its stream as a whole: `stream-checksum` and `reference-media`.
// Each has a watch of its own on the pad, which also sees the buffers inside lists.
import type { FlowRecorder } from '../../flow/flow-recorder.js';
import type { MediaSink, SoundRecord } from '../../flow/media-records.js';
import { streamAlgorithm } from '../../flow/options.js';
import type { SerializedStructure } from '../../flow/records.js';
import { plainField } from '../../flow/serialized-structure.js';
import { InputError } from '../../support/input-error.js';
import type { Pointer } from '../declare.js';
import { offsets } from '../layouts.js';
import { FrameLayout, pictureOf, rgbFor, visibleLayout } from '../video/frame-layout.js';
import { isRaw, VideoInfo } from '../video/video-info.js';
import type { PadBuffer } from './read-buffer.js';
import { watchPad } from './watch-pad.js';

/** What has passed one pad so far. */
interface Running {
  size: number;
  /** Unset until a buffer has passed. */
  digest?: Buffer;
}

/** A GstAudioMeta has room in itself for the offsets of this many channels. */
const inlineOffsets = 8;

export class ContentWatch {
  private readonly streams: Running[] = [];
  private readonly mediaStreams: Running[] = [];
  /** Of several pads in one log, such as a ghost pad and the one inside it, the first with data gives the media. */
  private mediaSource: Running | undefined;

  constructor(
    private readonly recorder: FlowRecorder,
    private readonly media: MediaSink | undefined,
  ) {}

  attach(pad: Pointer): void {
    if (streamAlgorithm(this.recorder.options)) this.hashStream(pad);
    if (this.media) this.keepMedia(pad, this.media);
  }

  /** Gives the recorder its closing lines. */
  finish(): void {
    const { recorder, media, mediaSource } = this;
    const used = this.streams.filter(({ digest }) => digest);
    for (const { size, digest } of used.length > 0 ? used : this.streams) recorder.streamDigest(size, digest);
    this.attempt(() => {
      const line = media?.close(mediaSource?.digest);
      if (line !== undefined) recorder.closeWith(line);
      if (this.mediaStreams.every(({ digest }) => !digest || digest.equals(mediaSource?.digest ?? digest)))
        return;
      throw new InputError(
        `Several pads fit ${recorder.name} and carry different streams, but reference media hold only one. Rename an element, so that one pad fits.`,
      );
    });
  }

  /** A failure must not reach the stream, and only the first one counts. */
  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.recorder.fail(error);
      return undefined;
    }
  }

  private advance(running: Running, { digest, unreadable }: PadBuffer, size: number): void {
    if (unreadable) this.recorder.unreadableBuffer();
    if (digest) running.digest = Buffer.from(digest);
    running.size += size;
  }

  private hashStream(pad: Pointer): void {
    const { options } = this.recorder;
    const running: Running = { size: 0 };
    let frameSize: number | undefined;
    const layoutFor = (caps: SerializedStructure): FrameLayout | undefined => {
      const layout = this.attempt(() => visibleLayout(caps));
      frameSize = layout?.info.visibleSize;
      return layout;
    };
    this.streams.push(running);
    watchPad(
      pad,
      { buffer: (record) => this.advance(running, record, record.size && (frameSize ?? record.size)) },
      {
        ...{ buffersChecksum: streamAlgorithm(options), hashRunsOn: true, recordBufferLists: true },
        layoutFor: options.checksumContent === 'visible' ? layoutFor : undefined,
      },
    );
  }

  private notRaw(caps: SerializedStructure | undefined): InputError {
    return new InputError(
      `Reference media, min-psnr, min-ssim and min-snr need raw video or audio, but ${this.recorder.name} carries ${caps?.name ?? 'bytes without caps'}. Decode it first, as with decodebin, and record a pad after that.`,
    );
  }

  private soundPlanes(
    caps: SerializedStructure,
    meta: Buffer | undefined,
    size: number,
  ): SoundRecord['planes'] {
    if (plainField(caps, 'layout') !== 'non-interleaved') return undefined;
    const channels = Number(plainField(caps, 'channels'));
    const samples = Number(meta?.readBigUInt64LE(offsets['GstAudioMeta.samples']) ?? NaN);
    const frameBytes = meta?.readInt32LE(offsets['GstAudioMeta.info.bpf']) ?? NaN;
    if (!meta || (channels > inlineOffsets && samples * frameBytes !== size))
      throw new InputError(
        `The channels of ${this.recorder.name} cannot be told apart. Put audioconvert ! audio/x-raw,layout=interleaved before it.`,
      );
    const offsetOf = (channel: number): number =>
      channels > inlineOffsets
        ? (channel * size) / channels
        : Number(meta.readBigUInt64LE(offsets['GstAudioMeta.priv_offsets_arr'] + 8 * channel));
    return { samples, offsets: Array.from({ length: channels }, (_, channel) => offsetOf(channel)) };
  }

  private keepMedia(pad: Pointer, media: MediaSink): void {
    const running: Running = { size: 0 };
    let caps: SerializedStructure | undefined;
    let layout: FrameLayout | undefined;
    let audioMeta: Buffer | undefined;
    const layoutFor = (next: SerializedStructure): FrameLayout | undefined => {
      const number = (name: string): number => Number(plainField(next, name));
      caps = next;
      if (isRaw('video', next)) {
        const info = new VideoInfo(next);
        media.videoFormat();
        return new FrameLayout(info, rgbFor(info), this.recorder.options.referenceEvery);
      }
      if (!isRaw('audio', next)) throw this.notRaw(next);
      return void media.audioFormat(plainField(next, 'format') ?? '', number('rate'), number('channels'));
    };
    const keep = (record: PadBuffer): void => {
      const { pts, data: bytes, size } = record;
      if (!caps) throw this.notRaw(caps);
      if (size === 0 || (this.mediaSource ??= running) !== running) return;
      if (layout) media.frame(pts, bytes ? pictureOf(bytes, layout.converted!, layout.info) : undefined);
      else if (bytes) media.audio({ pts, bytes, planes: this.soundPlanes(caps, audioMeta, size) });
      audioMeta = undefined;
    };
    this.mediaStreams.push(running);
    watchPad(
      pad,
      {
        buffer: (record) => {
          if (record.size > 0) this.advance(running, record, 0);
          if (!this.recorder.failure) this.attempt(() => keep(record));
        },
      },
      {
        ...{ buffersChecksum: 'sha1', hashRunsOn: true, sendsBytes: true, recordBufferLists: true },
        layoutFor: (next) => (layout = this.attempt(() => layoutFor(next))),
        onAudioMeta: (struct) => (audioMeta = struct),
      },
    );
  }
}
