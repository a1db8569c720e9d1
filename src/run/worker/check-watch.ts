// Feeds the stream checks of one pipeline: with the records of its pads, its errors and its position.
import type { Element } from '../../gst/element.js';
import type { Pad } from '../../gst/pad.js';
import { inOrder } from '../../gst/tap/queue.js';
import { watchPad, type PadWatcher } from '../../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { ElementChecks } from '../../issues/element/element-checks.js';
import { roleOf } from '../../issues/element/role.js';
import type { IssueLog } from '../../issues/issue-log.js';
import type { Report } from '../../issues/pad-check.js';
import type { PadChecks } from '../../issues/pad-checks.js';
import { PipelineChecks } from '../../issues/pipeline-checks.js';
import { PositionWatch } from './position-watch.js';

const watcherOf = (checks: PadChecks): PadWatcher => ({
  buffer: (record) => checks.buffer(record),
  list: () => checks.list(),
  event: (record) => checks.event(record),
});

export class CheckWatch {
  private readonly checks = new PipelineChecks();
  private readonly elements = new Map<Element, ElementChecks>();
  /** The pads that are not checked, and that no check has needed so far. */
  private readonly unwatched = new Map<Element, Pad[]>();
  /** The elements of which a check needs all the source pads (true) or all the sink pads (false). */
  private readonly neededSide = new Map<Element, boolean>();
  private positions: PositionWatch | undefined;

  constructor(
    readonly watched: WatchedPipeline,
    private readonly issues: IssueLog,
    /** The ids of the checks that run beyond the recorded pads too, or true for all. */
    private readonly everywhere: true | readonly string[],
  ) {
    watched.onMessage(({ type }) => {
      if (type === 'error') this.checks.isErrorKnown = true;
    });
  }

  /** The caller gives it to the tap, along with the log's own. */
  watcherOfRecorded(pad: Pad, origin: Element): PadWatcher {
    return this.check(pad, origin, true);
  }

  watchUnrecorded(pad: Pad, origin: Element): void {
    if (this.runsEverywhere('')) watchPad(pad.address, this.check(pad, origin, this.everywhere));
    else if (this.neededSide.get(origin) === pad.isSource)
      watchPad(pad.address, watcherOf(this.checksOf(origin).add(pad, () => {})));
    else this.unwatched.set(origin, [...(this.unwatched.get(origin) ?? []), pad]);
  }

  /** Undefined where no check wants the position. */
  watchPositions(): PositionWatch | undefined {
    if (!this.runsEverywhere('query::')) return undefined;
    const { pipeline } = this.watched;
    const report = this.reporter(pipeline.name, pipeline, this.everywhere);
    return (this.positions = new PositionWatch(pipeline, this.checks.seeks, report));
  }

  async seeking(seqnum: number | undefined): Promise<void> {
    await inOrder(() => this.checks.seeking(seqnum));
    if (seqnum === undefined) await this.positions?.read();
  }

  finish(): void {
    this.checks.finish();
  }

  private runsEverywhere(idPrefix: string): boolean {
    return this.everywhere === true || this.everywhere.some((id) => id.startsWith(idPrefix));
  }

  private reporter(detectedOn: string, origin: Element, ids: true | readonly string[]): Report {
    return (id, details) => {
      if (ids === true || ids.includes(id)) this.issues.report(id, { detectedOn, details, origin });
    };
  }

  private check(pad: Pad, origin: Element, ids: true | readonly string[]): PadWatcher {
    const element = this.checksOf(origin);
    const { keepsEvents, isDemuxer, keepsFormat } = element.role;
    const checks = element.add(pad, this.reporter(pad.fullName, origin, ids));
    if (pad.isSource ? keepsEvents : isDemuxer) this.need(origin, !pad.isSource);
    const watcher = watcherOf(checks);
    if (pad.isSource) return watcher;
    if (keepsFormat) watcher.capsAnswered = (answer) => checks.capsAnswered(answer);
    watcher[isDemuxer ? 'returned' : 'failed'] = (returned) => element.returned(checks, returned);
    return watcher;
  }

  /** A check compares a pad with those on the other side of its element, so they are watched too. */
  private need(origin: Element, isSource: boolean): void {
    if (this.neededSide.has(origin)) return;
    this.neededSide.set(origin, isSource);
    const passed = this.unwatched.get(origin) ?? [];
    this.unwatched.delete(origin);
    for (const pad of passed) if (pad.isReachable) this.watchUnrecorded(pad, origin);
  }

  private checksOf(origin: Element): ElementChecks {
    let element = this.elements.get(origin);
    if (!element) this.elements.set(origin, (element = new ElementChecks(roleOf(origin), this.checks)));
    return element;
  }
}
