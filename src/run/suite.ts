// Runs many tests, several at a time, and tells a listener. It prints nothing.
import { resolveLogsDir } from '../expectations/locations.js';
import { listPending, removePending } from '../expectations/review/pending.js';
import { longestFirst, noteDurations } from './durations.js';
import { deviceArguments } from './host-options.js';
import { isSuccess, type Message, type SuiteListener, type SuiteResult, type TestResult } from './outcome.js';
import { nameOfTest, testPathOf, type TestSource } from './plan/test-plan.js';
import { runSource, type RunTestOptions } from './run-test.js';

export interface SuiteOptions extends RunTestOptions {
  readonly jobs: number;
  /** Starts no further test after a failure. */
  readonly bail?: boolean;
  readonly repeat?: number;
  readonly retries?: number;
  /** Which part of the tests `files` are. */
  readonly shard?: SuiteResult['shard'];
  /** Has the last word on the run as a whole. */
  readonly afterTests?: (suite: Pick<SuiteResult, 'tests' | 'notRun'>) => Message[];
}

function skipped(test: TestSource, reason: string): TestResult {
  const nothing = { durationMs: 0, flows: [], issues: [], output: '', attempts: 1, flaky: false };
  return {
    file: nameOfTest(test),
    outcome: 'skipped',
    messages: [{ level: 'note', text: reason }],
    ...nothing,
  };
}

async function runWithRetries(test: TestSource, options: SuiteOptions): Promise<TestResult> {
  if (test.inSuite?.skipReason !== undefined) return skipped(test, test.inSuite.skipReason);
  for (let attempts = 1; ; attempts++) {
    const result = await runSource(test, options);
    const isLast = attempts > (options.retries ?? 0) || options.signal?.aborted;
    if (isLast || isSuccess(result.outcome))
      return { ...result, attempts, flaky: attempts > 1 && isSuccess(result.outcome) };
  }
}

/** `review` offers the mismatches of the last run only. A shard is a part of that run, so it forgets only its own tests. */
function forgetLastRun(logsDir: string, ownTests: readonly TestSource[] | undefined): void {
  const own = ownTests && new Set(ownTests.map(testPathOf));
  for (const { fromSuite, cwd, testFile = '', entryFile } of listPending(logsDir)) {
    if (fromSuite && cwd === process.cwd() && (own?.has(testFile) ?? true)) removePending(entryFile);
  }
}

export async function runSuite(
  sources: readonly TestSource[],
  options: SuiteOptions,
  listener: SuiteListener,
): Promise<SuiteResult> {
  const start = performance.now();
  const { jobs, bail, repeat = 1, shard, signal } = options;
  const logsDir = resolveLogsDir(options.logsDir);
  const testOptions = { ...options, writers: new Map<string, string | undefined>() };
  const results = new Map(sources.map((test) => [test, [] as TestResult[]]));
  // With one job the order costs nothing, and with `bail` it decides which tests run.
  const isOrderFree = jobs > 1 && sources.length > jobs && !bail;
  const waiting = isOrderFree ? longestFirst(sources) : [...sources];
  let hasFailure = false;
  const mayGoOn = (): boolean => !(bail && hasFailure) && !signal?.aborted;

  // The repetitions of a test run one after another, since they share its files.
  async function work(): Promise<void> {
    for (let test; (test = waiting.shift());) {
      for (let repetition = 1; repetition <= repeat && mayGoOn(); repetition++) {
        listener.testStarted?.(nameOfTest(test));
        const result = {
          ...(await runWithRetries(test, { ...testOptions, round: repeat > 1 ? repetition : undefined })),
          ...(repeat > 1 && { repetition }),
        };
        if (signal?.aborted && result.outcome === 'error') return;
        hasFailure ||= !isSuccess(result.outcome);
        results.get(test)?.push(result);
        listener.testFinished?.(result);
      }
    }
  }

  forgetLastRun(logsDir, shard && sources);
  listener.suiteStarted?.(sources.length * repeat);
  await Promise.all(Array.from({ length: Math.min(jobs, sources.length) }, work));
  const tests = [...results.values()].flat();
  if (isOrderFree) noteDurations(tests);
  const notRun = [...results]
    .filter(([, finished]) => finished.length < repeat)
    .map(([test]) => nameOfTest(test));
  const suite = {
    tests,
    notRun,
    interrupted: signal?.aborted ?? false,
    messages: options.afterTests?.({ tests, notRun }) ?? [],
    durationMs: Math.round(performance.now() - start),
    logsDirOption: options.logsDir,
    deviceArguments: deviceArguments(options) || undefined,
    shard,
    folders: { working: process.cwd(), logs: logsDir },
  };
  listener.suiteFinished?.(suite);
  return suite;
}
