// The one judge: from the finished logs of a test file, a flow or a harness to the verdict on each.
import { existsSync } from 'node:fs';
import { displayPath } from '../support/display-path.js';
import { InputError } from '../support/input-error.js';
import type { Message } from '../support/message.js';
import { doubtsAbout, type Doubt } from './doubts.js';
import { expectationOf, type FinishedLog } from './finished-log.js';
import { actualFile, inSubfolder } from './locations.js';
import { settleFlows, targetOf, type FlowResult, type FlowRun, type RecordedFlow } from './settle.js';
import { variantFile } from './variants.js';

export interface JudgedTest extends FlowRun {
  /** Its expectations differ from its logs on purpose, so no log may take their place. */
  readonly mustMismatch?: boolean;
  /** The test that wrote each expectation so far, in a suite. The judge adds to it. */
  readonly writers?: Map<string, string | undefined>;
}

export interface Judgement {
  /** In the order of the logs. */
  readonly flows: FlowResult[];
  readonly warnings: Message[];
}

function variantOf(log: FinishedLog): string | undefined {
  return log.variant === undefined ? undefined : variantFile(expectationOf(log), log.variant);
}

/** Whether judging this log may write an expectation. */
export function mayRecord(log: FinishedLog): boolean {
  const files = [expectationOf(log), variantOf(log) ?? []].flat();
  return log.mode === 'enabled' || (log.mode === 'auto' && !files.some((file) => existsSync(file)));
}

function refuseSecondWriter(flows: readonly RecordedFlow[], { writers, testFile }: JudgedTest): void {
  for (const flow of flows) {
    const [expectationFile, { mode }] = [targetOf(flow), flow];
    const other = writers?.get(expectationFile);
    if (other === undefined || other === testFile || mode !== 'enabled') continue;
    throw new InputError(
      `${displayPath(other)} has just written ${displayPath(expectationFile)}, and this test would overwrite it. Give each its own expectations-dir.`,
    );
  }
}

function flowOf(log: FinishedLog, doubts: readonly Doubt[], test: JudgedTest): RecordedFlow {
  const kept = actualFile(log.actualResultsDir, log.pad);
  const refusals = doubts.filter(({ effect }) => effect === 'refuse').map(({ text }) => text);
  return {
    pad: log.pad,
    recordingFile: log.file,
    // Each variant has a subfolder, so that the logs folders of several can be copied into one.
    actualFile: log.variant === undefined ? kept : inSubfolder(kept, `variant-${log.variant}`),
    expectationFile: expectationOf(log),
    variantFile: variantOf(log),
    mode: test.mustMismatch && log.mode === 'enabled' ? 'auto' : log.mode,
    comparison: {
      options: log.options,
      skipsFinalGaps: log.skipsFinalGaps,
      missed: log.summary?.missed,
      hasPadding: log.summary?.hasPadding,
    },
    refusal: refusals.join('\n') || undefined,
  };
}

function isWarning({ effect }: Doubt, { status }: FlowResult): boolean {
  if (effect === 'warn-on-recording') return status === 'recorded';
  return effect === 'warn' || status === 'matched' || status === 'mismatched';
}

/** Compares each log with its expectation, or stores it as one, and keeps it as the `-actual` file. */
export async function judgeLogs(logs: readonly FinishedLog[], test: JudgedTest): Promise<Judgement> {
  const doubts = logs.map((log) => (test.cutShort || log.expectationFile ? [] : doubtsAbout(log, logs)));
  const recorded = logs.map((log, index) => flowOf(log, doubts[index]!, test));
  refuseSecondWriter(recorded, test);
  const fault = test.fault ?? (test.mustMismatch ? 'expects this mismatch' : undefined);
  // Noted early, since another test may be judged while the media of this one are compared.
  for (const flow of recorded) if (flow.mode === 'enabled') test.writers?.set(targetOf(flow), test.testFile);
  const flows = await settleFlows(recorded, { ...test, fault });
  recorded.forEach((flow, index) => {
    const { status } = flows[index]!;
    if (status === 'recorded') test.writers?.set(targetOf(flow), test.testFile);
    else if (flow.mode === 'enabled' && status !== 'matched') test.writers?.delete(targetOf(flow));
  });
  const warnings = logs.flatMap(({ location }, index) =>
    doubts[index]!.filter((doubt) => isWarning(doubt, flows[index]!)).map(({ text }): Message => ({
      level: 'warning',
      text,
      location,
    })),
  );
  return { flows, warnings };
}
