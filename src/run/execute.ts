// Plans a test and runs it in its own process. Judging is left to the caller.
import path from 'node:path';
import { resolveLogsDir } from '../expectations/locations.js';
import { discard } from '../expectations/temporary-files.js';
import type { HostOptions } from '../gst/start-settings.js';
import { isStreamIssue } from '../issues/issue-types.js';
import type { GenerationMode } from '../expectations/generation.js';
import { createFolder } from '../support/create-folder.js';
import { kindOf } from '../kinds/kinds.js';
import { InputError } from '../support/input-error.js';
import { breakdownOf } from './breakdown.js';
import { conclude, type Execution, type Verdict } from './conclude.js';
import { deviceHints } from './device-hints.js';
import { hostOptions, type HostSettings } from './host-options.js';
import type { JobRun, Runner, RunnerOptions } from './job-run.js';
import type { TestResult } from './outcome.js';
import { nameOfTest, planTest, type TestPlan, type TestSource } from './plan/test-plan.js';
import { tidyOutput, withoutRepeats } from './repeats.js';
import { runInNewWorker } from './worker-process.js';

export interface ExecutionOptions extends HostSettings {
  /** Where the actual logs go. By default GST_VALIDATE_LOGSDIR, or a folder in the temporary folder. */
  readonly logsDir?: string;
  /** In seconds. 60 by default. */
  readonly timeout?: number;
  /** Modules that export custom actions. */
  readonly require?: readonly string[];
  /** Runs the stream checks on every pad, not only on the recorded ones. */
  readonly checkAllPads?: boolean;
  /** Makes `$(videosink)` and `$(audiosink)` real sinks. */
  readonly realSinks?: boolean;
  /** Ends the test, with the outcome `error`. */
  readonly signal?: AbortSignal;
  /** @internal */
  readonly onOutput?: RunnerOptions['onOutput'];
  /** @internal */
  readonly onProgress?: RunnerOptions['onProgress'];
  /** @internal */
  readonly finishSignal?: AbortSignal;
  /** @internal By default the test gets a worker of its own. */
  readonly runner?: Runner;
}

export type { Execution, Verdict };

export const defaultTimeout = 60;

/** Bad input becomes a result too. Recordings that `judge` does not move are removed. */
export async function execute(
  source: TestSource,
  options: ExecutionOptions,
  judge: (execution: Execution) => Verdict | Promise<Verdict>,
  generationOf: (plan: TestPlan) => GenerationMode = () => 'disabled',
): Promise<TestResult> {
  const start = performance.now();
  const { timeout = source.inSuite?.timeout ?? defaultTimeout, realSinks, runner = runInNewWorker } = options;
  let run: JobRun | undefined;
  let host: HostOptions | undefined;
  let verdict: Verdict;
  let plan: TestPlan | undefined;
  try {
    const logsDir = resolveLogsDir(options.logsDir);
    plan = planTest(source, { logsDir, realSinks });
    host = hostOptions(options, kindOf(plan.tool).warmUp);
    createFolder(logsDir);
    const job = {
      plan: { ...plan, sources: undefined },
      require: (options.require ?? []).map((file) => path.resolve(file)),
      checkAllPads:
        Boolean(options.checkAllPads) ||
        source.inSuite !== undefined ||
        Boolean(kindOf(plan.tool).checksAllPads) ||
        plan.expectedIssues.some(({ id }) => id !== undefined && isStreamIssue(id)),
      isRewriting: generationOf(plan) === 'enabled',
      owner: process.pid,
      timeoutMs: Math.min(timeout * 1000, Number.MAX_SAFE_INTEGER),
      host,
    };
    run = await runner(job, options);
    const execution = { plan, run, logsDir, breakdown: breakdownOf(run, timeout) };
    verdict = await conclude(execution, generationOf(plan), () => judge(execution));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    verdict = {
      outcome: 'error',
      messages: [{ level: 'error', text: error.reason, location: error.location }],
    };
  } finally {
    for (const { file } of run?.recordings ?? []) discard(file);
    if (plan?.description) discard(plan.description.recording);
  }
  const { outcome, messages, flows = [], issues = [], suspect } = verdict;
  const file = nameOfTest(source);
  const durationMs = Math.round(performance.now() - start);
  return {
    file,
    outcome,
    durationMs,
    flows,
    issues,
    messages: [...withoutRepeats(messages), ...deviceHints(host, run, verdict)],
    suspect,
    output: tidyOutput(run?.output ?? ''),
    platform: run?.platform,
    attempts: 1,
    flaky: false,
  };
}
