// The judge's work on files: compares or stores each log by the generation rule, and keeps it for review.
import { renameSync } from 'node:fs';
import path from 'node:path';
import { mediaFolder } from '../content/media-files.js';
import { createFolder } from '../support/create-folder.js';
import { displayPath } from '../support/display-path.js';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';
import { affectsVerdict } from './comparison.js';
import type { FlowResult, FlowRun, RecordedFlow } from './flow-result.js';
import { inSubfolder } from './locations.js';
import { finishInterruptedStores, hasMedia, referencesOf } from './media/media-store.js';
import { addPending, entryFileOf, removePending } from './review/pending.js';
import { storeExpectations } from './store.js';
import { clearAbandonedFiles, discard } from './temporary-files.js';
import { needsMedia, verdictOn, type Verdict } from './verdict.js';

export type { FlowResult, FlowRun, RecordedFlow };

/** The one file that a flow may write. */
export function targetOf({ variantFile, expectationFile }: RecordedFlow): string {
  return variantFile ?? expectationFile;
}

function asVerdict(error: unknown): Verdict {
  if (error instanceof InputError) return { status: 'error', message: error.message };
  throw error;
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
      fresh.map((flow) => ({
        log: flow.recordingFile,
        expectationFile: targetOf(flow),
        removesVariant: verdicts.get(flow)?.removesVariant,
      })),
    );
  } catch (error) {
    fresh.forEach((flow, index) =>
      verdicts.set(flow, index === 0 ? asVerdict(error) : { status: 'unchecked' }),
    );
  }
}

/** Keeps the log as the `-actual` file, and offers a mismatch for review. */
async function publish(
  flow: RecordedFlow,
  { removesVariant, ...verdict }: Verdict,
  run: FlowRun,
): Promise<FlowResult> {
  const { pad, recordingFile, refusal, comparison } = flow;
  const { round } = run;
  const holds = verdict.status === 'matched' || verdict.status === 'recorded';
  const actualFile =
    round === undefined || holds ? flow.actualFile : inSubfolder(flow.actualFile, `run-${round}`);
  const { expectationFile = flow.expectationFile } = verdict;
  const target = targetOf(flow);
  if (verdict.status !== 'matched' || (round ?? 1) === 1) removePending(entryFileOf(run.logsDir, target));
  if (verdict.status === 'missing') return { pad, ...verdict, expectationFile };
  // Renaming over a file makes ext4 write the new one out first, which for a long log takes a while.
  discard(actualFile);
  try {
    createFolder(path.dirname(actualFile));
    if (needsMedia(verdict) && hasMedia(recordingFile))
      renameSync(mediaFolder(recordingFile), mediaFolder(actualFile));
    renameSync(recordingFile, actualFile);
  } catch (error) {
    return { pad, ...verdict, ...asVerdict(fileError('write', actualFile, error)), expectationFile };
  }
  if (verdict.status === 'mismatched' || (verdict.status === 'unchecked' && run.fault)) {
    const { testFile, fault, fromSuite = false } = run;
    const variant = flow.variantFile !== undefined && { baseFile: flow.expectationFile, removesVariant };
    const media = verdict.media && { mediaFindings: verdict.explanation?.findings };
    await addPending(
      run.logsDir,
      {
        pad,
        expectationFile: target,
        actualFile,
        testFile,
        fault,
        refusal,
        comparison,
        fromSuite,
        ...variant,
        ...media,
      },
      run.sources,
    );
  }
  const shown = comparison && affectsVerdict(comparison) && { comparison };
  const removal = removesVariant &&
    verdict.status === 'recorded' && {
      message: `matches the base again, so ${displayPath(target)} was deleted`,
    };
  return { pad, ...verdict, expectationFile, actualFile, ...shown, ...removal };
}

export async function settleFlows(flows: readonly RecordedFlow[], run: FlowRun): Promise<FlowResult[]> {
  const files = flows.flatMap((flow) => [
    referencesOf(flow.expectationFile),
    targetOf(flow),
    flow.actualFile,
  ]);
  try {
    for (const folder of new Set(files.map((file) => path.dirname(file)))) {
      finishInterruptedStores(folder);
      clearAbandonedFiles(folder);
    }
    const verdicts = new Map<RecordedFlow, Verdict>();
    for (const flow of flows) {
      try {
        verdicts.set(flow, await verdictOn(flow, run));
      } catch (error) {
        verdicts.set(flow, asVerdict(error));
      }
    }
    store(verdicts);
    const results: FlowResult[] = [];
    for (const [flow, verdict] of verdicts) results.push(await publish(flow, verdict, run));
    return results;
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
