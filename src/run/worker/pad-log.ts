// The pads that feed one recorder.
import type { ContentIds } from '../../flow/content.js';
import { FlowRecorder } from '../../flow/flow-recorder.js';
import { hasGStreamer } from '../../gst/initialize.js';
import type { Pad } from '../../gst/pad.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { StreamChecks } from '../../issues/stream-checks.js';
import { InputError } from '../../support/input-error.js';
import type { Message } from '../outcome.js';
import type { PlannedFlow } from '../plan/test-plan.js';

export class PadLog {
  readonly pads: Pad[] = [];
  readonly recorder: FlowRecorder;
  private readonly padNames = new Set<string>();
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
    // From 1.26 on, gst-validate also logs a flush on its way upstream. Stored logs follow their release.
    this.logsReturningEvents = options.loggedUpstreamEventTypes !== undefined || hasGStreamer(26);
  }

  /** `checks` see the same records, which spares the tap a second copy of each. */
  attach(pad: Pad, checks: StreamChecks | undefined): void {
    const { recorder } = this;
    this.pads.push(pad);
    this.padNames.add(pad.fullName);
    watchPad(
      pad.address,
      {
        buffer: (record) => {
          if (!record.pulled) checks?.buffer(record);
          recorder.buffer(record);
        },
        event: (record) => {
          if (!record.travelsUpstream) checks?.event(record);
          if (!record.travelsUpstream || this.logsReturningEvents) recorder.event(record);
        },
        list: (length) => {
          checks?.list();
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
    this.recorder.close();
    this.flush();
    const others = [...this.padNames].filter((name) => name !== this.name);
    if (others.length === 0 || !/^[\w:-]+$/.test(this.name)) return [];
    const text = `pad=${this.name} also records ${others.join(', ')}, since gst-validate matches any part of a name. To prevent that, rename an element.`;
    return [{ level: 'warning', text, location: this.flow.location }];
  }
}
