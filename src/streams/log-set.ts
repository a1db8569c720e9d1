// The logs of one flow, from their opening to the verdict on them.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { FinishedLog } from '../expectations/finished-log.js';
import type { GenerationMode } from '../expectations/generation.js';
import { judgeLogs, mayRecord } from '../expectations/judge.js';
import {
  expectationFile,
  isExpectationName,
  resolveLogsDir,
  testLogsDir,
} from '../expectations/locations.js';
import type { FlowResult } from '../expectations/settle.js';
import { discard, namesIn, temporaryFile } from '../expectations/temporary-files.js';
import { ContentIds } from '../flow/content.js';
import { displayPath } from '../support/display-path.js';
import { InputError } from '../support/input-error.js';
import type { TapOptions } from './flow.js';
import { PointLog } from './point-log.js';
import { invalidArgument } from './tap-options.js';

/** What the test runner decides about a flow. */
export interface FlowPlan {
  /** Absolute. */
  readonly expectationsDir: string;
  readonly logsDirOption: string | undefined;
  readonly mode: GenerationMode;
  readonly variant: string | undefined;
  /** No other test uses the folder, so rewriting also deletes the expectations of points that are no longer opened. */
  readonly ownsFolder?: boolean;
  /** How to record a missing expectation. */
  readonly recordCommand: string;
  readonly testFile: string | undefined;
}

function readSources(testFile: string | undefined): Map<string, Uint8Array> {
  return new Map(testFile !== undefined && existsSync(testFile) ? [[testFile, readFileSync(testFile)]] : []);
}

/** Some file systems ignore case and the composition of accents. */
const fileKey = (file: string): string => file.normalize().toLowerCase();

export class LogSet {
  readonly logs: PointLog[] = [];
  private readonly ids = new ContentIds();
  private readonly logsDir: string;
  private readonly actualDir: string;
  private readonly sources: Map<string, Uint8Array>;

  constructor(private readonly plan: FlowPlan) {
    const { expectationsDir } = plan;
    this.logsDir = resolveLogsDir(plan.logsDirOption);
    this.actualDir = testLogsDir(this.logsDir, path.basename(expectationsDir), expectationsDir);
    this.sources = readSources(plan.testFile);
  }

  open(name: string, options: TapOptions): PointLog {
    if (typeof name !== 'string' || !/^[^\p{Cc}]+$/u.test(name) || Buffer.byteLength(name) > 200) {
      throw invalidArgument('point name', name, "a short name on one line, such as 'output'");
    }
    const key = (point: string): string => fileKey(expectationFile(this.plan.expectationsDir, point));
    const other = this.logs.find((log) => key(log.name) === key(name));
    if (other) {
      throw new InputError(`The points "${other.name}" and "${name}" would share one log. Rename one.`);
    }
    const log = new PointLog(name, options, this.ids, temporaryFile(this.actualDir));
    this.logs.push(log);
    return log;
  }

  /** Whether settling may write an expectation. */
  get mayRecord(): boolean {
    return this.finished.some(mayRecord);
  }

  /** Why the logs cannot be judged, if there is a reason. */
  refusal(): string | undefined {
    if (this.logs.length === 0) {
      return 'This flow tapped nothing, so it checks nothing. Pass a stream through flow.tap(name, stream).';
    }
    const reasons = this.logs.flatMap(
      ({ name, failure, hasEnded, howToEnd }) =>
        failure?.message ?? (hasEnded ? [] : `The stream at "${name}" has not ended. ${howToEnd}`),
    );
    for (const file of this.removesUnused ? [] : this.unusedExpectations()) {
      reasons.push(
        `The expectation ${displayPath(file)} belongs to no point of this flow, so nothing checks it. ` +
          'Tap that point again, or delete the file. Flows cannot share a folder.',
      );
    }
    return reasons.length > 0 ? reasons.join('\n') : undefined;
  }

  close(): void {
    for (const log of this.logs) log.close();
  }

  discard(): void {
    this.close();
    for (const { file } of this.logs) discard(file);
  }

  async settle(): Promise<FlowResult[]> {
    const { recordCommand, testFile } = this.plan;
    const { logsDir, sources } = this;
    const { flows, warnings } = await judgeLogs(this.finished, { logsDir, sources, testFile, recordCommand });
    // Test runners show the console beside the test that wrote to it.
    for (const { text } of warnings) console.warn(`validateflow: ${text}`);
    if (this.removesUnused && flows.every(({ status }) => status === 'recorded' || status === 'matched')) {
      for (const file of this.unusedExpectations()) {
        discard(file);
        console.warn(`validateflow: Deleted ${displayPath(file)}, whose point the test no longer opens.`);
      }
    }
    return flows;
  }

  private get removesUnused(): boolean {
    const { ownsFolder = false, mode, variant } = this.plan;
    return ownsFolder && mode === 'enabled' && variant === undefined;
  }

  private unusedExpectations(): string[] {
    const { expectationsDir } = this.plan;
    const used = new Set(this.logs.map(({ name }) => fileKey(expectationFile(expectationsDir, name))));
    return namesIn(expectationsDir)
      .filter(isExpectationName)
      .map((name) => path.join(expectationsDir, name))
      .filter((file) => !used.has(fileKey(file)));
  }

  private get finished(): FinishedLog[] {
    const { expectationsDir, mode, variant } = this.plan;
    const shared = { expectationsDir, actualResultsDir: this.actualDir, mode, variant };
    return this.logs.map(({ name, file, options, summary }) => ({
      ...shared,
      pad: name,
      file,
      options,
      summary,
    }));
  }
}
