// Gives each pad that appears to the logs that name it, and to the stream checks.
import { existsSync } from 'node:fs';
import { expectationOf } from '../../expectations/finished-log.js';
import { temporaryFile } from '../../expectations/temporary-files.js';
import { ContentIds } from '../../flow/content.js';
import { hasWildcard, padSelector, selectsPath } from '../../flow/pad-pattern.js';
import type { Element } from '../../gst/element.js';
import type { Pad } from '../../gst/pad.js';
import type { Interest } from '../../gst/tap/growth.js';
import { afterEachBatch } from '../../gst/tap/queue.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { raisesStreamIssue, type IssueLog } from '../../issues/issue-log.js';
import { nearestName } from '../../support/nearest-name.js';
import type { PlannedFlow } from '../plan/test-plan.js';
import type { Completion, Job, Report } from '../protocol.js';
import { CheckWatch } from './check-watch.js';
import { PadLog } from './pad-log.js';
import { pathOf } from './pad-path.js';
import { qualified, stemOf, wildcardNames, type WildcardLog } from './wildcard-names.js';

function selects({ pad: option, direction }: PlannedFlow, pad: Pad, name: string): boolean {
  const fits = padSelector(option)(name) || (option.includes('/') && selectsPath(option, pathOf(pad)));
  return fits && (direction === undefined || pad.isSource === (direction === 'src'));
}

/** A plain `element:pad` can only select pads of an element whose name ends so. Its checks may need the other pads too. */
function interestOf({ pad }: PlannedFlow): Interest {
  const namePart = /^([\w-]+:)[\w:-]*$/.exec(pad)?.[1];
  return namePart === undefined ? 'all' : { namePart };
}

export class PadRecorder {
  readonly logs: PadLog[] = [];
  private readonly ids = new ContentIds();
  private readonly checks: CheckWatch[] = [];
  private readonly padNames = new Set<string>();
  private readonly attached = new Set<PlannedFlow>();
  private readonly wildcardLogs = new Map<PlannedFlow, WildcardLog[]>();
  /** The pads and elements that were there before their pipeline ran. */
  private readonly original = new Set<Pad | Element>();
  /** The ids of the checks that run on every pad, because a config raises their level. */
  private readonly raised: readonly string[];

  constructor(
    private readonly job: Job,
    private readonly issues: IssueLog,
    private readonly send: (report: Report) => void,
    private readonly abort: (error: unknown) => void,
  ) {
    this.raised = job.plan.severityChanges.filter(raisesStreamIssue).map(({ id }) => id);
    for (const flow of job.plan.flows) if (!hasWildcard(flow.pad)) this.logOf(flow, flow.pad);
  }

  /** The parent shows the last line of each log if this process hangs or dies. */
  private readonly flush = (): void => {
    try {
      for (const log of this.logs) log.flush();
    } catch (error) {
      this.abort(error);
    }
  };

  watch(watched: WatchedPipeline): void {
    afterEachBatch(this.flush);
    for (const object of [...watched.elements, ...watched.pads.keys()]) this.original.add(object);
    const checks = new CheckWatch(watched, this.issues, this.job.checkAllPads || this.raised);
    this.checks.push(checks);
    const checksEveryPad = this.job.checkAllPads || this.raised.length > 0;
    const interests = checksEveryPad ? (['all'] as const) : this.job.plan.flows.map(interestOf);
    watched.onPad(interests, (pad, element) => this.attach(pad, element, checks));
  }

  checkpoint(text: string | undefined): void {
    for (const { recorder } of this.logs) recorder.checkpoint(text);
  }

  /** The flushes that follow belong to this seek; with undefined, to none. */
  async seeking(seqnum: number | undefined): Promise<void> {
    await Promise.all(this.checks.map((checks) => checks.seeking(seqnum)));
  }

  checksOf(watched: WatchedPipeline): CheckWatch {
    return this.checks.find((checks) => checks.watched === watched)!;
  }

  finish(): void {
    for (const checks of this.checks) checks.finish();
    for (const message of this.logs.flatMap((log) => log.close())) this.send({ message });
    for (const { pad, direction, location } of this.job.plan.flows.filter(
      (flow) => !this.attached.has(flow),
    )) {
      const nearest = nearestName(pad, this.padNames);
      const details = `The pad ${pad}${direction ? ` with direction=${direction}` : ''} never appeared.${nearest && nearest !== pad ? ` Did you mean ${nearest}?` : ''} These did: ${[...this.padNames].sort().join(', ')}.`;
      this.issues.report('validateflow::not-attached', { detectedOn: pad, details, location });
    }
  }

  get summaries(): Completion['summaries'] {
    return Object.fromEntries(this.logs.map(({ file, recorder }) => [file, recorder.summary]));
  }

  get names(): Completion['names'] {
    return Object.fromEntries([...this.wildcardLogs.values()].flatMap((logs) => [...wildcardNames(logs)]));
  }

  private wildcardLogOf(flow: PlannedFlow, pad: Pad, element: Element, padName: string): PadLog {
    // An expectation under this very name may hold the lines of several pads, and must go on matching.
    if (existsSync(expectationOf({ ...flow, pad: padName }))) return this.logOf(flow, padName);
    const earlier = this.wildcardLogs.get(flow) ?? [];
    const twins = earlier.filter((other) => other.padName === padName).length;
    const log = this.logOf(flow, twins > 0 ? qualified(padName, twins + 1) : padName);
    const isNew = { element: !this.original.has(element), pad: !this.original.has(pad) };
    const stem = stemOf(element, pad.name, isNew);
    this.wildcardLogs.set(flow, [...earlier, { file: log.file, padName, stem, stream: log.stream }]);
    return log;
  }

  private logOf(flow: PlannedFlow, name: string): PadLog {
    let log = this.logs.find((candidate) => candidate.flow === flow && candidate.name === name);
    if (log) return log;
    const file = temporaryFile(flow.actualResultsDir, this.job.owner);
    // Announced first, so that the parent removes the file whenever this process dies.
    this.send({ recording: { pad: name, flowIndex: this.job.plan.flows.indexOf(flow), file } });
    this.logs.push((log = new PadLog(name, flow, file, this.ids)));
    return log;
  }

  private attach(pad: Pad, origin: Element, checks: CheckWatch): void {
    const name = pad.fullName;
    this.padNames.add(name);
    const flows = this.job.plan.flows.filter((flow) => selects(flow, pad, name));
    for (const flow of flows) this.attached.add(flow);
    // A config for this very pad takes the place of one with wildcards.
    const hasOwnConfig = flows.some((flow) => flow.pad === name);
    const logs = flows.flatMap((flow) =>
      !hasWildcard(flow.pad)
        ? this.logOf(flow, flow.pad)
        : hasOwnConfig
          ? []
          : this.wildcardLogOf(flow, pad, origin, name),
    );
    if (logs.length === 0) return checks.watchUnrecorded(pad, origin);
    const watcher = checks.watcherOfRecorded(pad, origin);
    logs.forEach((log, index) => log.attach(pad, index === 0 ? watcher : undefined));
  }
}
