// Turns what a pipeline says on its bus into issues, as it arrives.
import { plainField } from '../flow/serialized-structure.js';
import { formatTime } from '../flow/time.js';
import { Element } from '../gst/element.js';
import { c } from '../gst/functions.js';
import type { BusMessage, Problem, Stream } from '../gst/message.js';
import type { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { IssueLog } from '../issues/issue-log.js';
import type { IssueId } from '../issues/issue-types.js';
import { missingPluginHint } from './decoder-hint.js';
import { NegotiationWatch } from './negotiation.js';
import type { Settings } from './settings.js';

export class BusMonitor {
  errorCount = 0;
  offeredStreams: readonly Stream[] = [];
  selectedStreams: readonly Stream[] = [];
  private readonly negotiation: NegotiationWatch;
  private readonly dropped = new Map<bigint | undefined, number>();
  /** An element names the plugin that it lacks just before its warning or error. */
  private readonly installHints = new Set<string>();
  private readonly work = new Set<Promise<unknown>>();

  constructor(
    private readonly watched: WatchedPipeline,
    private readonly settings: Settings,
    private readonly test: { readonly issues: IssueLog; skip(reason: string): void },
  ) {
    this.negotiation = new NegotiationWatch(watched);
    watched.onMessage((message) => this.see(message));
  }

  get isBusy(): boolean {
    return this.work.size > 0;
  }

  /** Completes the reports that are under way. They query the pipeline, so it must still be running. */
  async settle(): Promise<void> {
    while (this.work.size > 0) await Promise.all(this.work);
  }

  checkDropped(): void {
    const { maxDropped = Infinity } = this.settings;
    const dropped = [...this.dropped.values()].reduce((sum, count) => sum + count, 0);
    if (dropped > maxDropped)
      this.report(
        'config::too-many-buffers-dropped',
        `${dropped} buffers were dropped, and max-dropped is ${maxDropped}.`,
      );
  }

  private see(message: BusMessage): void {
    const { type, source, structure, problem, streams = [] } = message;
    const { pipeline } = this.watched;
    if (problem) this.reportProblem(message, problem);
    else if (structure?.name === 'missing-plugin') this.noteMissing(missingPluginHint(structure), message);
    else if (type === 'stream-collection') this.offeredStreams = streams;
    else if (type === 'streams-selected') this.selectedStreams = streams;
    else if (type === 'qos')
      this.dropped.set(source?.address, Number(plainField(structure, 'dropped')) % 2 ** 64);
    else if (type === 'latency' && this.settings.belongsToProgram) this.start(this.checkLatency());
    else if (type === 'latency')
      this.start(c.gst_bin_recalculate_latency.async(pipeline.address).then(() => this.checkLatency()));
    else if (source === pipeline && message.state === 'playing') this.start(this.checkLatency());
  }

  private noteMissing(hint: string | undefined, message: BusMessage): void {
    if (hint === undefined) return;
    this.installHints.add(hint);
    // decodebin3 posts no warning or error after this message, so the test could time out with no explanation.
    if (message.source?.is('GstDecodebin3')) this.report('runtime::warning-on-bus', hint, message);
  }

  private start(work: Promise<unknown>): void {
    const tracked = work.finally(() => this.work.delete(tracked));
    this.work.add(tracked);
  }

  private report(
    id: IssueId,
    details: string,
    { source }: Pick<BusMessage, 'source'> = { source: this.watched.pipeline },
  ): void {
    this.test.issues.report(id, {
      detectedOn: source?.name ?? 'the bus',
      details,
      origin: source instanceof Element ? source : undefined,
    });
  }

  private reportProblem(message: BusMessage, { message: text, debug, cause }: Problem): void {
    const isError = message.type === 'error';
    const hints = [...this.installHints];
    const details = [`${text}\n${debug}`.trim(), ...hints].join('\n');
    if (isError) this.errorCount++;
    if (cause === 'not-negotiated') {
      this.start(
        this.negotiation
          .explain()
          .then((why) => this.report('runtime::not-negotiated', `${why}\n${details}`, message)),
      );
    } else if (cause !== 'missing-plugin' || !isError) {
      this.report(isError ? 'runtime::error-on-bus' : 'runtime::warning-on-bus', details, message);
    } else if (
      this.settings.failOnMissingPlugin ||
      this.test.issues.all.some(({ level }) => level === 'critical')
    ) {
      // Not skipped after an earlier failure, which the skip would hide.
      this.report('runtime::missing-plugin', details, message);
    } else this.test.skip([`A plugin is missing: ${text}`, ...hints].join('\n'));
  }

  private async checkLatency(): Promise<void> {
    const { maxLatency } = this.settings;
    if (maxLatency === undefined) return;
    const latency = (await this.watched.pipeline.latency()) ?? 0n;
    if (latency > maxLatency)
      this.report(
        'config::latency-too-high',
        `The latency is ${formatTime(latency)}, and max-latency is ${formatTime(maxLatency)}.`,
      );
  }
}
