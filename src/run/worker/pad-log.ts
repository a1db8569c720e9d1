// The pads that feed one recorder.
import { mediaRecorderFor } from '../../expectations/media/media-recorder.js';
import type { ContentIds } from '../../flow/content.js';
import { FlowRecorder } from '../../flow/flow-recorder.js';
import { hasWildcard } from '../../flow/pad-pattern.js';
import { hasGStreamer } from '../../gst/initialize.js';
import type { Pad } from '../../gst/pad.js';
import { ContentWatch } from '../../gst/tap/content-watch.js';
import { watchPad, type PadWatcher } from '../../gst/tap/watch-pad.js';
import { paddingCheckFor } from '../../gst/video/padding.js';
import { InputError } from '../../support/input-error.js';
import type { Message } from '../outcome.js';
import type { PlannedFlow } from '../plan/test-plan.js';
import { optionForOne, pathOf } from './pad-path.js';
import { CarriedStream } from './wildcard-names.js';

export class PadLog {
  readonly pads: Pad[] = [];
  readonly recorder: FlowRecorder;
  readonly stream = new CarriedStream();
  private readonly content: ContentWatch;
  private readonly padNames = new Set<string>();
  /** The name of each pad by its path, once there are several pads. */
  private readonly paths = new Map<string, string>();
  private readonly logsReturningEvents: boolean;

  constructor(
    readonly name: string,
    readonly flow: PlannedFlow,
    readonly file: string,
    ids: ContentIds,
  ) {
    const { options, location } = flow;
    if (options.extraSerializedMetas && !hasGStreamer(24)) {
      throw new InputError(
        'extra-serialized-metas needs GStreamer 1.24 or newer: older ones cannot serialize metas. Upgrade, or remove the option.',
        location,
      );
    }
    this.recorder = new FlowRecorder(name, options, ids, file);
    this.content = new ContentWatch(this.recorder, mediaRecorderFor(this.recorder));
    // From 1.26 on, gst-validate also logs a flush on its way upstream. Stored logs follow their release.
    this.logsReturningEvents = options.loggedUpstreamEventTypes !== undefined || hasGStreamer(26);
  }

  /** `checks` see the same records, which spares the tap a second copy of each. */
  attach(pad: Pad, checks: PadWatcher | undefined): void {
    const { recorder } = this;
    this.pads.push(pad);
    this.padNames.add(pad.fullName);
    // A pad that was removed and replaced by another of the same name is no clash of names.
    for (const each of this.pads.length > 1 ? this.pads : [])
      if (each.isReachable && each.parent) this.paths.set(pathOf(each), each.fullName);
    const padding = paddingCheckFor(recorder);
    this.content.attach(pad.address);
    watchPad(
      pad.address,
      {
        ...checks,
        buffer: (record) => {
          void checks?.buffer?.(record);
          recorder.buffer(record);
          padding?.buffer(record);
        },
        event: (record) => {
          this.stream.see(record);
          padding?.event(record);
          void checks?.event?.(record);
          if (!record.travelsUpstream || this.logsReturningEvents) recorder.event(record);
        },
        list: (length) => {
          checks?.list?.(length);
          recorder.list(length);
        },
      },
      this.flow.options,
    );
  }

  /** Throws if the log is incomplete. */
  flush(): void {
    const { recorder } = this;
    recorder.flush();
    if (recorder.failure) throw new InputError(recorder.failure.reason, this.flow.location);
  }

  /** Returns what the user should know about the pads. */
  close(): Message[] {
    this.content.finish();
    this.recorder.close();
    this.flush();
    this.adviseOnTwins();
    const others = [...this.padNames].filter((name) => name !== this.name);
    if (others.length === 0 || !/^[\w:-]+$/.test(this.name)) return [];
    const text = `pad=${this.name} also records ${others.join(', ')}, since gst-validate matches any part of a name. To prevent that, rename an element, or use pad=${this.exactOption}.`;
    return [{ level: 'warning', text, location: this.flow.location }];
  }

  private get exactOption(): string {
    return [...this.paths].find(([, name]) => name === this.name)?.[0] ?? `/${this.name}`;
  }

  /** A bin such as fakevideosink holds an element named `sink`, so `name=sink` makes two pads of one name. */
  private adviseOnTwins(): void {
    const twins = [...this.paths].flatMap(([path, name]) => (name === this.name ? path : []));
    if (twins.length < 2) return;
    const fix = hasWildcard(this.flow.pad)
      ? 'To give each a log of its own, delete this expectation and record again.'
      : `To record one, use pad=${optionForOne(twins)}`;
    this.recorder.summary.advice.push(
      `${twins.length} pads are named ${this.name} (${twins.join(', ')}) and share one log, so what passes them all is logged ${twins.length === 2 ? 'twice' : `${twins.length} times`}. ${fix}`,
    );
  }
}
