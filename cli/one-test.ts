// What the commands that stand for gst-validate's tools share. Each runs one test.
import type { Options } from 'yargs';
import type { ExecutionOptions } from '../src/run/execute.js';
import { isSuccess, type TestResult } from '../src/run/outcome.js';
import { exitCodes } from './exit-codes.js';
import { applyGStreamerOptions, gstreamerOptions, type GStreamerArguments } from './gstreamer-options.js';
import { executionOptions, last, runOptions, type RunArguments } from './run-options.js';
import { gstValidateReport, type SingleTestReport } from './single-test-reports.js';

export const textOption = { type: 'string', requiresArg: true, coerce: last<string> } as const;

/** A media file may be a whole film. The stream checks run on every pad anyway, and there are no sinks to choose. */
export const toolOptions = {
  ...runOptions,
  timeout: { ...runOptions.timeout, defaultDescription: 'no limit' },
  'check-all-pads': { ...runOptions['check-all-pads'], hidden: true },
  'real-sinks': { ...runOptions['real-sinks'], hidden: true },
  ...gstreamerOptions,
} as const satisfies Record<string, Options>;

export function toolExecution(
  args: RunArguments & GStreamerArguments,
  onFirstInterrupt?: () => void,
): ExecutionOptions {
  applyGStreamerOptions(args);
  return {
    ...executionOptions(args, onFirstInterrupt),
    timeout: args.timeout ?? Infinity,
    onOutput: (output) => process.stderr.write(output),
  };
}

/** A path as a word of `args`, where it must not look like an option. */
export function pathWord(given: string): string {
  return given.startsWith('-') ? `./${given}` : given;
}

export function reportOne(result: TestResult, report: SingleTestReport = gstValidateReport): void {
  const exitCode = isSuccess(result.outcome) ? exitCodes.success : exitCodes.failure;
  report.onResult(result, exitCode);
  process.exitCode = exitCode;
}
