// Runs a test for its logs alone: no expectation is read or written.
import { renameSync } from 'node:fs';
import { actualFile } from '../expectations/locations.js';
import type { FlowOptions } from '../flow/options.js';
import { mismatchId } from '../issues/issue-types.js';
import { execute, type ExecutionOptions } from './execute.js';
import { logsOf } from './judge-flows.js';
import { judgeIssues } from './judge-issues.js';
import type { TestResult } from './outcome.js';
import type { TestSource } from './plan/test-plan.js';

export interface CollectedLog {
  readonly pad: string;
  readonly file: string;
  readonly options: FlowOptions;
  readonly hasPadding?: boolean;
}

/** The logs are left directly in `logsDir`, unless the run did not pass. */
export async function collectLogs(
  test: string | TestSource,
  options: ExecutionOptions & { readonly logsDir: string },
): Promise<{ result: TestResult; logs: CollectedLog[] }> {
  const logs: CollectedLog[] = [];
  const source = typeof test === 'string' ? { file: test } : test;
  const result = await execute(
    { ...source, keepsToLogsDir: true },
    options,
    ({ plan, run, breakdown, logsDir }) => {
      const expected = plan.expectedIssues.filter(({ id }) => id !== mismatchId);
      const { issues, messages, holds } = judgeIssues(run.completion?.issues ?? run.issues, expected);
      if (breakdown)
        return { outcome: breakdown.outcome, messages: [...run.messages, ...breakdown.messages], issues };
      for (const [index, log] of holds ? logsOf(run, plan).entries() : []) {
        const file = actualFile(logsDir, `${index}-${log.pad}`);
        renameSync(log.file, file);
        logs.push({ pad: log.pad, file, options: log.options, hasPadding: log.summary?.hasPadding });
      }
      return { outcome: holds ? 'passed' : 'failed', messages: [...run.messages, ...messages], issues };
    },
  );
  return { result, logs };
}
