// The result of a test. The JSON report and `runTest` give exactly this, so fields are only ever added.
import type { FlowResult } from '../expectations/settle.js';
import type { Message } from '../support/message.js';

export type { Message };

export const outcomes = ['passed', 'skipped', 'failed', 'error', 'timeout'] as const;

/**
 * - `skipped`: an expectation was recorded, so there was nothing to compare with.
 * - `failed`: a log did not match, an expectation or pad is missing, or a critical issue was reported.
 * - `error`: the test could not be run or judged: bad input, a crash, a full disk.
 */
export type Outcome = (typeof outcomes)[number];

export interface ReportedIssue {
  /** gst-validate's id, such as `runtime::not-negotiated`. */
  readonly id: string;
  readonly level: 'critical' | 'warning' | 'issue';
  readonly summary: string;
  readonly details: string;
  /** The pad, element or scenario. */
  readonly detectedOn: string;
  readonly count: number;
  /** Whether the test lists it in `expected-issues`, so that it fails nothing. */
  readonly expected: boolean;
  readonly location?: Message['location'];
}

/** What a test ran on. */
export interface Platform {
  /** Its version, such as `1.22.0`. */
  readonly gstreamer: string;
  /** These two are as `uname` prints them, such as `Linux` and `aarch64`. */
  readonly system: string;
  readonly architecture: string;
}

export interface TestResult {
  /** The test file: relative to the working folder if it is inside it, and absolute otherwise. */
  readonly file: string;
  readonly outcome: Outcome;
  readonly durationMs: number;
  /** In the order of the pipeline, upstream first. */
  readonly flows: readonly FlowResult[];
  readonly issues: readonly ReportedIssue[];
  readonly messages: readonly Message[];
  /** The element whose input matched and whose output did not. */
  readonly suspect?: string;
  /** The end of what the test's process printed. */
  readonly output: string;
  /** Absent if the test ended before GStreamer had started. */
  readonly platform?: Platform;
  /** More than 1 after `--retries`. */
  readonly attempts: number;
  /** It passed only on a retry. */
  readonly flaky: boolean;
  /** Counted from 1, with `--repeat`. */
  readonly repetition?: number;
}

export interface SuiteResult {
  /** In the order of the files, whatever order they finished in. */
  readonly tests: readonly TestResult[];
  /** Tests that `--bail` or an interruption kept from finishing. */
  readonly notRun: readonly string[];
  readonly interrupted: boolean;
  /** About the run as a whole, such as unreferenced expectations. An `error` fails the run. */
  readonly messages: readonly Message[];
  readonly durationMs: number;
  /** The folder given with `--logs-dir`, which `review` and `accept` then need too. */
  readonly logsDirOption?: string;
  /** `--host` and `--host-dir` as they were given, each after a space, for the commands that a report suggests. */
  readonly deviceArguments?: string;
  /** From `--shard`. `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Where the run took place, so that its paths can be found again on another machine. */
  readonly folders?: { readonly working: string; readonly logs: string };
}

/** What a running suite tells its reporters. */
export interface SuiteListener {
  suiteStarted?(testCount: number): void;
  testStarted?(file: string): void;
  testFinished?(result: TestResult): void;
  suiteFinished?(result: SuiteResult): void;
}

export function isSuccess(outcome: Outcome): boolean {
  return outcome === 'passed' || outcome === 'skipped';
}

export function suiteSucceeded({ tests, notRun, messages }: SuiteResult): boolean {
  const hasError = messages.some(({ level }) => level === 'error');
  return !hasError && notRun.length === 0 && tests.every(({ outcome }) => isSuccess(outcome));
}
