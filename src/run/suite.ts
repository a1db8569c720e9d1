// Runs many tests, several at a time, and tells a listener. It prints nothing.
import { resolveLogsDir } from '../expectations/locations.js';
import { listPending, removePending } from '../expectations/pending.js';
import { displayPath } from '../support/display-path.js';
import { isSuccess, type Message, type SuiteListener, type SuiteResult, type TestResult } from './outcome.js';
import { runSource, type RunTestOptions } from './run-test.js';

export interface SuiteOptions extends RunTestOptions {
  readonly jobs: number;
  /** Starts no further test after a failure. */
  readonly bail?: boolean;
  readonly repeat?: number;
  readonly retries?: number;
  /** Has the last word on the run as a whole. */
  readonly afterTests?: (suite: Pick<SuiteResult, 'tests' | 'notRun'>) => Message[];
}

async function runWithRetries(file: string, options: SuiteOptions): Promise<TestResult> {
  for (let attempts = 1; ; attempts++) {
    const result = await runSource({ file }, options);
    const isLast = attempts > (options.retries ?? 0) || options.signal?.aborted;
    if (isLast || isSuccess(result.outcome))
      return { ...result, attempts, flaky: attempts > 1 && isSuccess(result.outcome) };
  }
}

/** `review` offers the mismatches of the last run only. */
function forgetLastRun(logsDir: string): void {
  for (const { fromSuite, cwd, expectationFile } of listPending(logsDir)) {
    if (fromSuite && cwd === process.cwd()) removePending(logsDir, expectationFile);
  }
}

export async function runSuite(
  files: readonly string[],
  options: SuiteOptions,
  listener: SuiteListener,
): Promise<SuiteResult> {
  const start = performance.now();
  const { jobs, bail, repeat = 1, signal } = options;
  const testOptions = { ...options, writers: new Map<string, string | undefined>() };
  const results = new Map(files.map((file) => [file, [] as TestResult[]]));
  const waiting = [...files];
  let hasFailure = false;
  const mayGoOn = (): boolean => !(bail && hasFailure) && !signal?.aborted;

  // The repetitions of a test run one after another, since they share its files.
  async function work(): Promise<void> {
    for (let file; (file = waiting.shift());) {
      for (let repetition = 1; repetition <= repeat && mayGoOn(); repetition++) {
        listener.testStarted?.(displayPath(file));
        const result = { ...(await runWithRetries(file, testOptions)), ...(repeat > 1 && { repetition }) };
        if (signal?.aborted && result.outcome === 'error') return;
        hasFailure ||= !isSuccess(result.outcome);
        results.get(file)?.push(result);
        listener.testFinished?.(result);
      }
    }
  }

  forgetLastRun(resolveLogsDir(options.logsDir));
  listener.suiteStarted?.(files.length * repeat);
  await Promise.all(Array.from({ length: Math.min(jobs, files.length) }, work));
  const tests = [...results.values()].flat();
  const notRun = [...results]
    .filter(([, finished]) => finished.length < repeat)
    .map(([file]) => displayPath(file));
  const suite = {
    tests,
    notRun,
    interrupted: signal?.aborted ?? false,
    messages: options.afterTests?.({ tests, notRun }) ?? [],
    durationMs: Math.round(performance.now() - start),
    logsDirOption: options.logsDir,
  };
  listener.suiteFinished?.(suite);
  return suite;
}
