// The judge's work on files: compares or stores each log by the generation rule, and keeps it for review.
import { existsSync, lstatSync, renameSync } from 'node:fs';
import path from 'node:path';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';
import { isEmptyLog } from './compare.js';
import { affectsVerdict, type Comparison } from './comparison.js';
import { explainLogs } from './explain/explain.js';
import type { Explanation } from './explanation.js';
import type { GenerationMode } from './generation.js';
import { addPending, removePending } from './pending.js';
import { storeExpectations } from './store.js';
import { clearAbandonedFiles, discard } from './temporary-files.js';

export interface RecordedFlow {
  readonly pad: string;
  /** The closed `Recording`. Settling renames it to `actualFile`, or removes it. */
  readonly recordingFile: string;
  readonly actualFile: string;
  readonly expectationFile: string;
  readonly mode: GenerationMode;
  readonly comparison?: Comparison;
  /** Why this log must not become an expectation. */
  readonly refusal?: string;
}

export interface FlowRun {
  readonly logsDir: string;
  readonly testFile?: string;
  /** The files that define the test, as they were read. `accept` refuses once one has changed. */
  readonly sources: ReadonlyMap<string, Uint8Array>;
  /** The command that records a missing expectation. */
  readonly recordCommand: string;
  readonly fromSuite?: boolean;
  /** How the run went wrong apart from its logs, completing "its run ...". Nothing is stored then. */
  readonly fault?: string;
  /** The run was cut short, so comparing its logs would only add noise. */
  readonly cutShort?: boolean;
}

export interface FlowResult {
  readonly pad: string;
  /**
   * - `matched`, `mismatched`: compared with the expectation.
   * - `recorded`: stored as the expectation.
   * - `missing`: there is no expectation, and generation is off.
   * - `error`: the expectation or the log is unusable; `message` says why.
   * - `unchecked`: neither compared nor stored, because the test failed otherwise.
   */
  readonly status: 'matched' | 'mismatched' | 'recorded' | 'missing' | 'error' | 'unchecked';
  readonly expectationFile: string;
  readonly actualFile?: string;
  readonly message?: string;
  readonly explanation?: Explanation;
  /** @internal For showing the two logs as they were compared. */
  readonly comparison?: Comparison;
}

type Verdict = Pick<FlowResult, 'status' | 'message' | 'explanation'>;

function asVerdict(error: unknown): Verdict {
  if (error instanceof InputError) return { status: 'error', message: error.message };
  throw error;
}

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

/** `recorded` here means "to be recorded, if the rest of the test holds". */
function verdictOn(flow: RecordedFlow, run: FlowRun): Verdict {
  const { pad, recordingFile, expectationFile, mode, refusal } = flow;
  if (run.cutShort) return { status: 'unchecked' };
  const [expected, actual] = [{ file: expectationFile }, { file: recordingFile }];
  if (mode !== 'enabled' && existsSync(expectationFile)) {
    if (isEmptyLog(expected)) {
      const cause = `The expectation ${expectationFile} is empty, so it checks nothing.`;
      throw new InputError(`${cause} Restore it, or record it again with: ${run.recordCommand}`);
    }
    const explanation = explainLogs(expected, actual, flow.comparison);
    return explanation ? { status: 'mismatched', explanation } : { status: 'matched' };
  }
  if (mode !== 'enabled' && isLink(expectationFile)) {
    throw new InputError(
      `The expectation ${expectationFile} is a link to a file that is gone. Repair or remove it.`,
    );
  }
  if (mode === 'disabled') {
    const cause = `The expectation ${expectationFile} does not exist, and generating is disabled.`;
    return { status: 'missing', message: `${cause} Record it with: ${run.recordCommand}` };
  }
  if (run.fault) return { status: 'unchecked' };
  if (refusal) throw new InputError(refusal);
  if (!isEmptyLog(actual)) return { status: 'recorded' };
  throw new InputError(
    `Nothing was logged at ${pad}, and an empty expectation would check nothing. ` +
      'Make sure that data reaches it, and that the filters leave something to log.',
  );
}

/** Stores the new expectations, but only if the whole test holds. */
function store(verdicts: Map<RecordedFlow, Verdict>): void {
  const fresh = [...verdicts.keys()].filter((flow) => verdicts.get(flow)?.status === 'recorded');
  const holds = [...verdicts.values()].every(({ status }) => status === 'matched' || status === 'recorded');
  if (!holds) {
    for (const flow of fresh) verdicts.set(flow, { status: 'unchecked' });
    return;
  }
  try {
    storeExpectations(
      fresh.map(({ recordingFile, expectationFile }) => ({ log: recordingFile, expectationFile })),
    );
  } catch (error) {
    fresh.forEach((flow, index) =>
      verdicts.set(flow, index === 0 ? asVerdict(error) : { status: 'unchecked' }),
    );
  }
}

/** Keeps the log as the `-actual` file, and offers a mismatch for review. */
function publish(flow: RecordedFlow, verdict: Verdict, run: FlowRun): FlowResult {
  const { pad, recordingFile, actualFile, expectationFile, refusal, comparison } = flow;
  removePending(run.logsDir, expectationFile);
  if (verdict.status === 'missing') return { pad, ...verdict, expectationFile };
  // Renaming over a file makes ext4 write the new one out first, which for a long log takes a while.
  discard(actualFile);
  try {
    renameSync(recordingFile, actualFile);
  } catch (error) {
    return { pad, ...verdict, ...asVerdict(fileError('write', actualFile, error)), expectationFile };
  }
  if (verdict.status === 'mismatched' || (verdict.status === 'unchecked' && run.fault)) {
    const { testFile, fault, fromSuite = false } = run;
    addPending(
      run.logsDir,
      { pad, expectationFile, actualFile, testFile, fault, refusal, comparison, fromSuite },
      run.sources,
    );
  }
  const shown = comparison && affectsVerdict(comparison) && { comparison };
  return { pad, ...verdict, expectationFile, actualFile, ...shown };
}

export function settleFlows(flows: readonly RecordedFlow[], run: FlowRun): FlowResult[] {
  const files = flows.flatMap(({ expectationFile, actualFile }) => [expectationFile, actualFile]);
  new Set(files.map((file) => path.dirname(file))).forEach((folder) => clearAbandonedFiles(folder));
  try {
    const verdicts = new Map<RecordedFlow, Verdict>();
    for (const flow of flows) {
      try {
        verdicts.set(flow, verdictOn(flow, run));
      } catch (error) {
        verdicts.set(flow, asVerdict(error));
      }
    }
    store(verdicts);
    return [...verdicts].map(([flow, verdict]) => publish(flow, verdict, run));
  } finally {
    for (const { recordingFile } of flows) discard(recordingFile);
  }
}

/** What the results of its flows alone make of a test. */
export function flowsOutcome(results: readonly FlowResult[]): 'passed' | 'skipped' | 'failed' | 'error' {
  const statuses = new Set(results.map(({ status }) => status));
  if (statuses.has('error')) return 'error';
  if (statuses.has('mismatched') || statuses.has('missing') || statuses.has('unchecked')) return 'failed';
  return statuses.has('recorded') ? 'skipped' : 'passed';
}
