// From the recordings of a run to the flows that are compared or stored.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { generationMode, type GenerationMode } from '../expectations/generation.js';
import { actualFile, expectationFile, safeFileName } from '../expectations/locations.js';
import { isEmptyLog } from '../expectations/compare.js';
import { logLines } from '../expectations/log-lines.js';
import type { FlowResult, RecordedFlow } from '../expectations/settle.js';
import { namesIn } from '../expectations/temporary-files.js';
import { recordsBuffers } from '../flow/options.js';
import { hasWildcard, matchesPattern } from '../flow/pad-pattern.js';
import { displayPath } from '../support/display-path.js';
import type { Message } from './outcome.js';
import { refuseSharedFiles, type PlannedFlow, type TestPlan } from './plan/test-plan.js';
import type { LogPlace, RecordedLog } from './protocol.js';
import type { WorkerRun } from './worker-process.js';

export type PlannedLog = RecordedLog & Omit<PlannedFlow, 'pad'> & { readonly isWildcard: boolean };

/** The logs whose pads appeared, upstream first; after a breakdown, all that exist. */
export function logsOf({ recordings, completion }: WorkerRun, plan: TestPlan): PlannedLog[] {
  const ordered = completion
    ? completion.places.flatMap(({ file }) => recordings.filter((log) => log.file === file))
    : recordings.filter(({ file }) => existsSync(file));
  const logs = ordered.map((log) => {
    const flow = plan.flows[log.flowIndex]!;
    return { ...flow, ...log, isWildcard: hasWildcard(flow.pad) };
  });
  refuseSharedFiles(logs);
  // A wildcard also finds pads that nothing passes. They are left out, unless they are all there is.
  const isIdle = (log: PlannedLog): boolean =>
    log.isWildcard && isEmptyLog(log) && !existsSync(expectationFile(log.expectationsDir, log.pad));
  return logs.filter(
    (log) => !isIdle(log) || logs.every((other) => other.flowIndex !== log.flowIndex || isIdle(other)),
  );
}

export function recordedFlow(
  log: PlannedLog,
  plan: TestPlan,
  flag: GenerationMode | undefined,
): RecordedFlow {
  return {
    pad: log.pad,
    recordingFile: log.file,
    actualFile: actualFile(log.actualResultsDir, log.pad),
    expectationFile: expectationFile(log.expectationsDir, log.pad),
    mode: generationMode({ flag, global: plan.generate, own: log.generate }),
  };
}

/** Without this, a pad that vanished from under a wildcard would go unnoticed. */
export function vanishedPads(
  plan: TestPlan,
  flows: readonly RecordedFlow[],
  flag: GenerationMode | undefined,
): Message[] {
  const used = new Set([
    ...flows.map((flow) => flow.expectationFile),
    ...plan.flows.map(({ expectationsDir, pad }) => expectationFile(expectationsDir, pad)),
  ]);
  return plan.flows
    .filter(({ pad }) => hasWildcard(pad))
    .flatMap(({ pad, expectationsDir, location, generate }) => {
      const pattern = `log-${pad.split('*').map(safeFileName).join('*')}-expected`;
      const isRewriting = generationMode({ flag, global: plan.generate, own: generate }) === 'enabled';
      return namesIn(expectationsDir)
        .filter((name) => matchesPattern(pattern, name) && !used.has(path.join(expectationsDir, name)))
        .map((name): Message => ({
          level: isRewriting ? 'warning' : 'error',
          text: `No pad of pad=${pad} appeared for ${displayPath(path.join(expectationsDir, name))}. If the pad is gone for good, delete that file.`,
          location,
        }));
    });
}

function holdsBuffer(file: string): boolean {
  for (const line of logLines({ file }, 'as-written')) if (line.startsWith('buffer:')) return true;
  return false;
}

/** That no buffer passes may be the point of a test, but more often the data never came. */
export function recordedWithoutBuffers(
  logs: readonly PlannedLog[],
  results: readonly FlowResult[],
): Message[] {
  return logs.flatMap(({ pad, options, location }, index): Message[] => {
    const { status, expectationFile: file } = results[index]!;
    if (status !== 'recorded' || !recordsBuffers(options) || holdsBuffer(file)) return [];
    const text = `No buffer was logged at ${pad}, so its new expectation checks none. If that is not meant, make data reach it and record again.`;
    return [{ level: 'warning', text, location }];
  });
}

/** The element whose input matched and whose output did not. `results` are in the order of `logs`. */
export function suspectOf(
  places: readonly LogPlace[],
  logs: readonly PlannedLog[],
  results: readonly FlowResult[],
): string | undefined {
  const statusOf = (file: string): string | undefined =>
    results[logs.findIndex((log) => log.file === file)]?.status;
  const hasMatchingInput = ({ inputs }: LogPlace): boolean =>
    inputs.length > 0 && inputs.every((input) => (statusOf(input) ?? 'matched') === 'matched');
  const first = places.find(({ file }) => statusOf(file) === 'mismatched');
  return first && hasMatchingInput(first) ? first.elements.join(' or ') || undefined : undefined;
}
