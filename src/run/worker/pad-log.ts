// One log file, and the pads that feed it.
import { Recording } from '../../expectations/recording.js';
import type { ContentIds } from '../../flow/content.js';
import { FlowLog } from '../../flow/flow-log.js';
import { recordsBuffers } from '../../flow/options.js';
import { hasGStreamer } from '../../gst/initialize.js';
import type { Pad } from '../../gst/pad.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { StreamChecks } from '../../issues/stream-checks.js';
import { InputError } from '../../support/input-error.js';
import type { Message } from '../outcome.js';
import type { PlannedFlow } from '../plan/test-plan.js';

export class PadLog {
  readonly pads: Pad[] = [];
  readonly lines: FlowLog;
  private readonly padNames = new Set<string>();
  private readonly recording: Recording;
  private readonly logsReturningEvents: boolean;
  private buffersInLists = 0;
  private hasUnreadableBuffer = false;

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
    this.recording = new Recording(file, name);
    this.lines = new FlowLog(options, ids, this.recording.write);
    // From 1.26 on, gst-validate also logs a flush on its way upstream. Stored logs follow their release.
    this.logsReturningEvents = options.loggedUpstreamEventTypes !== undefined || hasGStreamer(26);
  }

  /** `checks` see the same records, which spares the tap a second copy of each. */
  attach(pad: Pad, checks: StreamChecks | undefined): void {
    const { lines } = this;
    this.pads.push(pad);
    this.padNames.add(pad.fullName);
    watchPad(
      pad.address,
      {
        buffer: (record) => {
          if (record.unreadable) this.hasUnreadableBuffer = true;
          if (!record.pulled) checks?.buffer(record);
          lines.buffer(record);
        },
        event: (record) => {
          if (!record.travelsUpstream) checks?.event(record);
          if (!record.travelsUpstream || this.logsReturningEvents) lines.event(record);
        },
        list: (length) => {
          checks?.list();
          this.buffersInLists += length;
        },
      },
      this.flow.options,
    );
  }

  /** Throws if the log is incomplete. */
  flush(): void {
    this.lines.flush();
    if (this.recording.failure) throw this.recording.failure;
    if (this.hasUnreadableBuffer) {
      throw new InputError(
        `A buffer at ${this.name} cannot be mapped, so its content cannot be checked. Record it in system memory, or without buffers-checksum.`,
        this.flow.location,
      );
    }
  }

  /** Returns what the user should know about the log. */
  close(): Message[] {
    this.flush();
    this.recording.close();
    this.flush();
    const { options, location } = this.flow;
    const others = [...this.padNames].filter((name) => name !== this.name);
    const isPlainName = /^[\w:-]+$/.test(this.name);
    const warnings = [
      this.buffersInLists > 0 &&
        recordsBuffers(options) &&
        `${this.buffersInLists} buffers passed ${this.name} inside buffer lists, and were not logged. Add record-buffer-lists=true to check them.`,
      isPlainName &&
        others.length > 0 &&
        `pad=${this.name} also records ${others.join(', ')}, since gst-validate matches any part of a name. To prevent that, rename an element.`,
    ];
    return warnings.flatMap((text) => (text ? { level: 'warning', text, location } : []));
  }
}
