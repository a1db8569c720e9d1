// What only a pipeline's logs need around the judge: their order, wildcards, and the element to blame.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { generationMode, type GenerationMode } from '../expectations/generation.js';
import { safeFileName } from '../expectations/locations.js';
import { holdsData } from '../expectations/doubts.js';
import { expectationOf, type FinishedLog } from '../expectations/finished-log.js';
import { leftoverWarnings, unusedExpectations } from '../expectations/leftovers.js';
import type { FlowResult } from '../expectations/settle.js';
import { variantFile, variantFolder } from '../expectations/variants.js';
import { hasWildcard, matchesPattern } from '../flow/pad-pattern.js';
import { displayPath } from '../support/display-path.js';
import type { Message } from './outcome.js';
import { refuseSharedFiles, type PlannedFlow, type TestPlan } from './plan/test-plan.js';
import type { LogPlace, RecordedLog } from './protocol.js';
import type { JobRun } from './job-run.js';

export type PlannedLog = RecordedLog &
  Omit<PlannedFlow, 'pad'> &
  FinishedLog & { readonly isWildcard: boolean };

/** A streamsynchronizer sends a gap on the stream that ends first, and a race decides which one that is. */
function isBehindSynchronizer(file: string, places: readonly LogPlace[]): boolean {
  const upstream = new Set([file]);
  for (const log of upstream) {
    const { elements = [], inputs = [] } = places.find((place) => place.file === log) ?? {};
    if (elements.some((name) => name.startsWith('streamsynchronizer'))) return true;
    for (const input of inputs) upstream.add(input);
  }
  return false;
}

/** The logs whose pads appeared, upstream first; after a breakdown, all that exist. */
export function logsOf(
  { recordings, completion }: JobRun,
  plan: TestPlan,
  flag?: GenerationMode,
): PlannedLog[] {
  const ordered = completion
    ? completion.places.flatMap(({ file }) => recordings.filter((log) => log.file === file))
    : recordings.filter(({ file }) => existsSync(file));
  const logs = ordered.map((log) => {
    const flow = plan.flows[log.flowIndex]!;
    const mode = generationMode({ flag, global: plan.generate, own: flow.generate });
    const isWildcard = hasWildcard(flow.pad);
    return {
      ...{ ...flow, ...log, mode, isWildcard },
      pad: completion?.names[log.file] ?? log.pad,
      summary: completion?.summaries[log.file],
      skipsFinalGaps: isWildcard && isBehindSynchronizer(log.file, completion?.places ?? []),
    };
  });
  refuseSharedFiles(logs);
  // A wildcard also finds pads that nothing passes. They are left out, unless they are all there is.
  const isIdle = (log: PlannedLog): boolean =>
    log.isWildcard && !holdsData(log.file) && !existsSync(expectationOf(log));
  return logs.filter(
    (log) => !isIdle(log) || logs.every((other) => other.flowIndex !== log.flowIndex || isIdle(other)),
  );
}

function fitsWildcard(pad: string, file: string): boolean {
  const pattern = `log-${pad.split('*').map(safeFileName).join('*')}-expected`;
  const name = path.basename(file);
  return [name, name.replace(/@\w+/, '')].some((spelling) => matchesPattern(pattern, spelling));
}

/** Expectations that this run did not use. One that a wildcard no longer finds a pad for fails the test. */
export function lostFlows(
  plan: TestPlan,
  logs: readonly FinishedLog[],
  flag: GenerationMode | undefined,
  ownFolder: string | undefined,
  variant: string | undefined,
): Message[] {
  const used = [...logs, ...plan.flows].map(expectationOf);
  if (variant !== undefined) used.push(...used.map((file) => variantFile(file, variant)));
  const vanished = plan.flows
    .filter(({ pad }) => hasWildcard(pad))
    .flatMap(({ pad, expectationsDir, location, generate }) => {
      const isRewriting = generationMode({ flag, global: plan.generate, own: generate }) === 'enabled';
      const folders =
        variant === undefined
          ? [expectationsDir]
          : [expectationsDir, variantFolder(expectationsDir, variant)];
      const files = folders
        .flatMap((folder) => unusedExpectations(folder, used))
        .filter((file) => fitsWildcard(pad, file));
      used.push(...files);
      return files.map((file): Message => ({
        level: isRewriting ? 'warning' : 'error',
        text: `No pad of pad=${pad} appeared for ${displayPath(file)}. If the pad is gone for good, delete that file.`,
        location,
      }));
    });
  return [...vanished, ...(ownFolder === undefined ? [] : leftoverWarnings(ownFolder, used))];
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
