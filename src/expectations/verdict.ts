// The verdict on one log, by the generation rule. Nothing here writes an expectation.
import { existsSync, lstatSync } from 'node:fs';
import { finishMedia, mediaFolder } from '../content/media-files.js';
import { isTolerant, keepsMedia } from '../flow/content-options.js';
import { InputError } from '../support/input-error.js';
import { firstDifference, isEmptyLog } from './compare.js';
import { explainAside } from './explain-aside.js';
import { compareMedia, mediaLineOf } from './media/compare-media.js';
import type { FlowResult, FlowRun, RecordedFlow } from './flow-result.js';

export interface Verdict extends Pick<FlowResult, 'status' | 'message' | 'explanation' | 'media'> {
  /** The file that was compared, or that is to be written. */
  readonly expectationFile?: string;
  /** The log matches the base expectation, so storing it means deleting that of the variant. */
  readonly removesVariant?: boolean;
}

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

async function compareWith(expectationFile: string, flow: RecordedFlow, run: FlowRun): Promise<Verdict> {
  const { recordingFile, comparison } = flow;
  if (isEmptyLog({ file: expectationFile })) {
    const cause = `The expectation ${expectationFile} is empty, so it checks nothing.`;
    throw new InputError(`${cause} Restore it, or record it again with: ${run.recordCommand}`);
  }
  const options = comparison?.options ?? {};
  const ofLogs = await explainAside({
    expected: { file: expectationFile },
    actual: { file: recordingFile },
    comparison,
  });
  const { explanation, media } = keepsMedia(options)
    ? await compareMedia(expectationFile, recordingFile, options, ofLogs)
    : { explanation: ofLogs };
  const status = explanation ? 'mismatched' : 'matched';
  return { status, expectationFile, ...(explanation && { explanation }), ...(media && { media }) };
}

/** Undefined unless `file` exists, can be read, and matches. */
async function matchWith(file: string, flow: RecordedFlow, run: FlowRun): Promise<Verdict | undefined> {
  try {
    if (!existsSync(file) || firstDifference({ file }, { file: flow.recordingFile }, flow.comparison))
      return undefined;
    const verdict = await compareWith(file, flow, run);
    return verdict.status === 'matched' ? verdict : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A variant is written only where it differs from the base, and an expectation that holds within a tolerance stays. */
async function verdictOnRecording(flow: RecordedFlow, run: FlowRun): Promise<Verdict> {
  const { pad, recordingFile, expectationFile, variantFile, refusal, comparison } = flow;
  if (run.fault) return { status: 'unchecked' };
  if (refusal) throw new InputError(refusal);
  if (isEmptyLog({ file: recordingFile })) {
    throw new InputError(
      `Nothing was logged at ${pad}, and an empty expectation would check nothing. ` +
        'Make sure that data reaches it, and that the filters leave something to log.',
    );
  }
  const target = variantFile ?? expectationFile;
  const base = variantFile && (await matchWith(expectationFile, flow, run));
  if (base) return existsSync(target) ? { status: 'recorded', expectationFile, removesVariant: true } : base;
  const kept = isTolerant(comparison?.options ?? {}) && (await matchWith(target, flow, run));
  return kept || { status: 'recorded', expectationFile: target };
}

async function verdictByMode(flow: RecordedFlow, run: FlowRun): Promise<Verdict> {
  const { expectationFile, variantFile, mode } = flow;
  if (mode === 'enabled') return verdictOnRecording(flow, run);
  for (const file of variantFile ? [variantFile, expectationFile] : [expectationFile]) {
    if (existsSync(file)) {
      const verdict = await compareWith(file, flow, run);
      const isOutdated = file === variantFile && verdict.status === 'mismatched';
      return isOutdated && (await matchWith(expectationFile, flow, run))
        ? { ...verdict, removesVariant: true }
        : verdict;
    }
    if (isLink(file))
      throw new InputError(`The expectation ${file} is a link to a file that is gone. Repair or remove it.`);
  }
  if (mode === 'auto') return verdictOnRecording(flow, run);
  const cause = `The expectation ${expectationFile} does not exist, and generating is disabled.`;
  return { status: 'missing', message: `${cause} Record it with: ${run.recordCommand}` };
}

/** `recorded` here means "to be recorded, if the rest of the test holds". */
export async function verdictOn(flow: RecordedFlow, run: FlowRun): Promise<Verdict> {
  if (run.cutShort) return { status: 'unchecked' };
  const verdict = await verdictByMode(flow, run);
  if (needsMedia(verdict) && mediaLineOf(flow.recordingFile))
    await finishMedia(mediaFolder(flow.recordingFile), flow.pad);
  return verdict;
}

/** Whether the media of the run may yet be stored or looked at. Others are never even compressed. */
export function needsMedia({ status }: Verdict): boolean {
  return status === 'mismatched' || status === 'recorded';
}
