// Gives the kind of a test the last word on its verdict.
import type { GenerationMode } from '../expectations/generation.js';
import { mismatchId } from '../issues/issue-types.js';
import type { Conclusion } from '../kinds/kind.js';
import { kindOf } from '../kinds/kinds.js';
import type { Breakdown } from './breakdown.js';
import { outcomes, type TestResult } from './outcome.js';
import type { TestPlan } from './plan/test-plan.js';
import type { JobRun } from './job-run.js';

export interface Execution {
  readonly plan: TestPlan;
  readonly run: JobRun;
  readonly breakdown: Breakdown | undefined;
  readonly logsDir: string;
}

export type Verdict = Pick<TestResult, 'outcome' | 'messages'> &
  Partial<Pick<TestResult, 'flows' | 'issues' | 'suspect'>>;

export async function conclude(
  { plan, run, breakdown, logsDir }: Execution,
  generation: GenerationMode,
  judge: () => Verdict | Promise<Verdict>,
): Promise<Verdict> {
  const ask = (isSound: boolean, flows: Verdict['flows'] = []): Conclusion =>
    kindOf(plan.tool).conclude?.(plan.setup, {
      result: run.completion?.result,
      isSound,
      flows,
      generation,
      logsDir,
    }) ?? {};
  let verdict: Verdict;
  try {
    verdict = await judge();
  } catch (error) {
    // The kind may have temporary files to remove.
    ask(false);
    throw error;
  }
  const isBroken = verdict.issues?.some(
    ({ id, level, expected }) => level === 'critical' && !expected && id !== mismatchId,
  );
  const isSound = !breakdown && !isBroken && run.completion?.skipReason === undefined;
  const { outcome = 'passed', flows = verdict.flows, messages = [] } = ask(isSound, verdict.flows);
  return {
    ...verdict,
    outcome: outcomes.indexOf(outcome) > outcomes.indexOf(verdict.outcome) ? outcome : verdict.outcome,
    flows,
    messages: [...verdict.messages, ...messages],
  };
}
