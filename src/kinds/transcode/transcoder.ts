// Decodes the input and encodes it again, under the test's scenario.
import { linkPads, sinkPadOf, sourcePadOf } from '../../gst/branches.js';
import type { Element } from '../../gst/element.js';
import type { EncodingProfile } from '../../gst/encoding-profile.js';
import { c } from '../../gst/functions.js';
import { launchPipeline } from '../../gst/launch.js';
import type { Pad } from '../../gst/pad.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { InputError } from '../../support/input-error.js';
import { stringValue } from '../../syntax/structure.js';
import type { RunningTest } from '../kind.js';
import { Failures } from '../failures.js';
import { missingDecoder, type Media } from '../media-input.js';
import { withProgress } from '../progress.js';
import { capsProperty, childNamed, setUpDecoder } from './decoder.js';
import { endEncoding } from './end-encoding.js';
import { Pacer } from './pacer.js';
import { PassedStream, streamTypeOf } from './passed-stream.js';
import { encoderPad, slotsOf, takeSlot, type StreamSlot } from './stream-slots.js';

/** Where only the sound is wanted, these are left undecoded, which is most of the work. */
const commonVideo = [
  ...['h264', 'h265', 'av1', 'vp8', 'vp9', 'theora'].map((codec) => `video/x-${codec}`),
  'video/mpeg, systemstream=false',
];

export interface TranscodeJob {
  readonly input: Media;
  readonly outputFile: string;
  readonly profile: EncodingProfile;
  readonly forcesReencoding: boolean;
}

export class Transcoder {
  /** Every stream of the input. Those that the profile has no room for have no slot. */
  readonly streams: { readonly passed: PassedStream; readonly slot: StreamSlot | undefined }[] = [];
  /** `whole` once the muxer has finished the file. */
  state: 'writing' | 'whole' | 'broken' = 'writing';
  /** What the input says its duration is, unless the transcode was ended before the input was. */
  inputDuration: bigint | undefined;
  private readonly failures = new Failures();
  private readonly pacer: Pacer;
  private sawOnlyPart = false;
  private onStateChange = (): void => {};

  private constructor(
    private readonly job: TranscodeJob,
    private readonly test: RunningTest,
    private readonly pipeline: Element,
    private readonly slots: readonly StreamSlot[],
  ) {
    this.pacer = new Pacer(pipeline, test.script);
  }

  static async run(job: TranscodeJob, test: RunningTest): Promise<Transcoder> {
    const pipeline = await launchPipeline(
      'uridecodebin name=decoder encodebin name=encoder filesink name=sink',
    );
    const transcoder = new Transcoder(job, test, pipeline, slotsOf(job.profile));
    await transcoder.build();
    const playing = test.play(pipeline, {
      onStart: (watched) => transcoder.watch(watched),
      onActionsDone: () => transcoder.pacer.release(),
      onEnding: () => transcoder.finish(),
    });
    await transcoder.failures.during(withProgress(pipeline, test, playing));
    const end = Number(transcoder.end) / 1e9;
    if (transcoder.state === 'whole') test.reportProgress({ position: end, duration: end });
    return transcoder;
  }

  /** How far the input was read, in running time. */
  get end(): bigint {
    return this.streams.reduce((latest, { passed: { end = 0n } }) => (end > latest ? end : latest), 0n);
  }

  private async build(): Promise<void> {
    const { job, pipeline, failures } = this;
    const [decoder, encoder, sink] = ['decoder', 'encoder', 'sink'].map((name) =>
      childNamed(pipeline, name),
    ) as [Element, Element, Element];
    await sink.set('location', stringValue(job.outputFile));
    // An encoder needs many frames before it gives one, and a paused pacer lets none through.
    if (this.pacer.isPacing) await sink.set('async', stringValue('false'));
    await encoder.set('profile', job.profile);
    if (encoder.descendants.length === 0) {
      const fix =
        'Check that it can hold them, and that it has every field that gst-inspect-1.0 shows for its muxer.';
      throw new InputError(
        `encodebin cannot write ${job.profile.format} with the streams of this profile. ${fix}`,
      );
    }
    await linkPads(sourcePadOf(encoder), sinkPadOf(sink));
    watchPad(sinkPadOf(sink).address, {
      event: ({ type }) => void (type === 'flush-stop' && this.state === 'whole' && (this.state = 'writing')),
    });

    const copied = this.slots.filter(({ profile }) => !job.forcesReencoding && !profile.restriction);
    const finalCaps = [
      await capsProperty(decoder),
      ...copied.map(({ profile }) => profile.format),
      ...(this.wants('video') ? [] : commonVideo),
    ];
    await decoder.set('caps', stringValue(finalCaps.join('; ')));
    const listener = {
      connect: (pad: Pad) => this.connect(pad, encoder),
      cannotDecode: (caps: string) => this.cannotDecode(caps),
    };
    await setUpDecoder(decoder, job.input.uri, listener, failures);
    decoder.on('no-more-pads', () => this.requireStream());
  }

  private wants(type: string): boolean {
    return this.slots.some(({ profile }) => profile.kind === type);
  }

  private leaveOut(caps: string): void {
    const text = `The profile has no place for the ${caps.split(',')[0]} stream of the input, so it is left out.`;
    this.test.say({ level: 'note', text });
  }

  private cannotDecode(caps: string): void {
    if (this.wants(streamTypeOf(caps))) throw missingDecoder(this.job.input, caps);
    // It may be the longest stream.
    this.sawOnlyPart = true;
  }

  private async connect(pad: Pad, encoder: Element): Promise<void> {
    const caps = pad.currentCaps ?? 'none';
    const slot = takeSlot(this.slots, caps);
    const target = slot && (await encoderPad(encoder, slot));
    this.streams.push({ passed: new PassedStream(target ?? pad, caps), slot });
    if (target) return linkPads(await this.pacer.pace(pad), target);
    this.leaveOut(caps);
    await this.pacer.drop(pad);
  }

  private requireStream(): void {
    if (this.streams.some(({ slot }) => slot)) return;
    const wanted = [...new Set(this.slots.map(({ profile }) => profile.kind))].join(' or ');
    const text = `${this.job.input.name} has no ${wanted}, so the output would be empty. Use another profile.`;
    this.failures.fail(new InputError(text));
  }

  private watch(watched: WatchedPipeline): void {
    // Before it plays, the encoders have no streams to end.
    const playing = new Promise<void>((resolve) =>
      watched.onMessage(
        ({ source, state }) => void (source === this.pipeline && state === 'playing' && resolve()),
      ),
    );
    Promise.all([playing, this.test.finishRequested])
      .then(() => (this.state === 'writing' ? this.sendEos() : undefined))
      .catch(this.failures.fail);
    watched.onMessage(({ type }) => {
      if (type === 'error') this.state = 'broken';
      else if (type === 'eos' && this.state === 'writing') this.state = 'whole';
      if (this.state !== 'writing') this.onStateChange();
    });
  }

  private async sendEos(): Promise<void> {
    this.sawOnlyPart = true;
    await endEncoding(childNamed(this.pipeline, 'encoder'));
    // For the streams that are left out, and so that the source stops.
    await this.pipeline.sendEvent(c.gst_event_new_eos());
  }

  /** A scenario may stop halfway. The muxer still has to see the end, or the file would have no index. */
  private async finish(): Promise<void> {
    const { pipeline, test } = this;
    if (this.state === 'writing' && pipeline.isRunning) {
      test.setActivity('waiting for the muxer to finish the output');
      const ended = new Promise<void>((resolve) => (this.onStateChange = resolve));
      await pipeline.setState('playing');
      await this.sendEos();
      await this.pacer.release();
      await ended;
    }
    if (this.state === 'whole' && !this.sawOnlyPart && !test.hasActions)
      this.inputDuration = await childNamed(pipeline, 'decoder').duration();
  }
}
