import { test, type TestContext } from 'vitest';
import { describeResult } from '../reporters/describe-result.js';
import { findFiles } from '../run/find-tests.js';
import { isSuccess } from '../run/outcome.js';
import { runTest, type RunTestOptions } from '../run/run-test.js';
import { FlowError } from '../streams/flow-error.js';
import { invalidArgument } from '../streams/tap-options.js';
import { displayPath } from '../support/display-path.js';
import { showAsSkipped, updateMode } from './test-state.js';

export type TestFileOptions = Omit<RunTestOptions, 'generateExpectations' | 'signal'>;

async function runFile(file: string, options: TestFileOptions, context: TestContext): Promise<void> {
  const { expect, signal, task, onTestFinished } = context;
  const result = await runTest(file, { ...options, generateExpectations: updateMode(expect), signal });
  const description = describeResult(result, { colour: false });
  if (!isSuccess(result.outcome))
    throw new FlowError(`Outcome: ${result.outcome}\n${description}`, result.flows);
  if (result.outcome === 'skipped') onTestFinished(() => showAsSkipped(task, description));
  // A warning may say that the test checks less than it seems to.
  else if (description !== '') console.warn(description);
}

/** Makes a Vitest test of each `.validatetest` file in these files, folders or globs. */
export function registerTestFiles(patterns: string | readonly string[], options: TestFileOptions = {}): void {
  const list = [patterns].flat();
  if (list.length === 0 || list.some((pattern) => typeof pattern !== 'string')) {
    throw invalidArgument('patterns', patterns, 'at least one file, folder or glob');
  }
  for (const file of findFiles(list)) {
    // The run has its own timeout, which can say where the pipeline hung.
    test(displayPath(file), { timeout: 0 }, (context) => runFile(file, options, context));
  }
}
