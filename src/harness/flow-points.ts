// The pads of a harness as points of a flow.
import { validateFlowOptions } from '../flow/options.js';
import type { BufferRecord } from '../flow/records.js';
import type { Pointer } from '../gst/declare.js';
import { ContentWatch } from '../gst/tap/content-watch.js';
import { watchPad, type PadWatcher } from '../gst/tap/watch-pad.js';
import { paddingCheckFor } from '../gst/video/padding.js';
import type { Flow } from '../streams/flow.js';
import type { PointLog } from '../streams/point-log.js';
import { Recorder } from '../streams/recorder.js';
import { invalidArgument } from '../streams/tap-options.js';
import type { Timeline } from '../streams/timeline.js';
import type { RecordOptions } from './harness.js';
import { isEndedAfter } from './outbox.js';
import type { Renumbering } from './renumbering.js';

function copyOf(record: BufferRecord): BufferRecord {
  return { ...record, data: record.data?.slice() ?? null, digest: record.digest?.slice() ?? null };
}

export class FlowPoints {
  private readonly logs: PointLog[] = [];

  constructor(
    /** Resolves once the watchers have seen all that has happened so far. */
    private readonly catchUp: () => Promise<void>,
    private readonly renumbering: Renumbering,
  ) {}

  open(flow: Flow, name: string, pad: Pointer, given: Omit<RecordOptions, 'pad'>): void {
    if (!(flow instanceof Recorder))
      throw invalidArgument('flow', flow, 'createFlow() or the "flow" fixture');
    validateFlowOptions(given);
    const log = flow.openLog(name, given);
    log.howToEnd = 'Await harness.end(), pull up to EOS, or close the harness, before verifying.';
    log.catchUp = this.catchUp;
    this.logs.push(log);
    const { recordBuffers, recordBufferLists = recordBuffers } = log.options;
    const options = { ...log.options, recordBufferLists, promptly: true };
    const content = new ContentWatch(log, log.openMedia());
    log.beforeClose = () => content.finish();
    content.attach(pad);
    watchPad(pad, this.watcherFor(log, flow.timeline), options);
  }

  /** A log of a run that went wrong must not become an expectation. */
  spoil(failure: string): void {
    for (const log of this.logs) log.spoil(failure);
  }

  end(): void {
    for (const log of this.logs) log.hasEnded = true;
  }

  private watcherFor(log: PointLog, timeline: Timeline): PadWatcher {
    const padding = paddingCheckFor(log);
    return {
      buffer: (record) => {
        if (record.unreadable)
          log.spoil('The memory of a buffer cannot be read. Set buffersChecksum to false.');
        const lasting = timeline.isIdle ? record : copyOf(record);
        timeline.run(() => log.buffer(lasting));
        padding?.buffer(record);
      },
      event: (record) => {
        padding?.event(record);
        const event = this.renumbering.apply(record);
        if (!record.travelsUpstream) log.hasEnded = isEndedAfter(event.type, log.hasEnded);
        timeline.run(() => log.event(event));
      },
    };
  }
}
