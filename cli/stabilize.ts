import { mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { StabilityStudy, type PadStability } from '../src/expectations/stability/pad-stability.js';
import { indent, palette, terminalLine } from '../src/expectations/terminal-text.js';
import { describeResult } from '../src/reporters/describe-result.js';
import { wantsColour } from '../src/reporters/output.js';
import { collectLogs } from '../src/run/collect-logs.js';
import type { ExecutionOptions } from '../src/run/execute.js';
import { listTests } from '../src/run/list-tests.js';
import { nameOfTest, planTest, type TestSource } from '../src/run/plan/test-plan.js';
import { createFolder } from '../src/support/create-folder.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';
import { executionOptions, runOptions, wholeNumber, pathsArgument } from './run-options.js';
import { runInWorkers } from './runners.js';

const options = {
  runs: {
    type: 'string',
    default: '10',
    defaultDescription: '10',
    requiresArg: true,
    coerce: wholeNumber('runs', 2),
    describe: 'How often each test runs',
  },
  ...runOptions,
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { paths: string[] };

function temporaryFolder(logsDirOption: string | undefined): string {
  const parent = resolveLogsDir(logsDirOption);
  createFolder(parent);
  try {
    return mkdtempSync(path.join(parent, 'stabilize-'));
  } catch (error) {
    throw fileError('create a folder in', parent, error);
  }
}

function describePad({ pad, isStable, verdict, details }: PadStability): string {
  const { bold, green, red } = palette(wantsColour(process.stdout));
  const heading = `${bold(terminalLine(pad))}: ${(isStable ? green : red)(verdict)}`;
  return [heading, ...details.map((line) => `  ${terminalLine(line)}`)].join('\n');
}

async function study(
  test: TestSource,
  runs: number,
  execution: ExecutionOptions,
): Promise<{ isStable: boolean; text: string }> {
  const folder = temporaryFolder(execution.logsDir);
  const stability = new StabilityStudy();
  try {
    for (let run = 1; run <= runs; run++) {
      const { result, logs } = await collectLogs(test, {
        ...execution,
        logsDir: path.join(folder, String(run)),
      });
      if (result.outcome !== 'passed') {
        const details = describeResult(result, { colour: wantsColour(process.stdout) });
        return {
          isStable: false,
          text: `Run ${run} of ${runs} did not end well, so there is no verdict.\n${details}`,
        };
      }
      if (logs.length === 0) {
        return {
          isStable: false,
          text: 'It records no pad, so there is nothing to compare. Add a validateflow config.',
        };
      }
      for (const log of stability.addRun(logs)) rmSync(log.file);
    }
    const pads = stability.pads();
    return { isStable: pads.every(({ isStable }) => isStable), text: pads.map(describePad).join('\n') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const stabilizeCommand: CommandModule<object, Arguments> = {
  command: 'stabilize <paths..>',
  describe: 'Find what varies from run to run, and the config that leaves it out',
  builder: (yargs) => yargs.positional('paths', pathsArgument).options(options),
  async handler(args) {
    const execution = { ...executionOptions(args), runner: runInWorkers };
    const logsDir = resolveLogsDir(execution.logsDir);
    const listing = await listTests(args.paths, { ...execution, logsDir, jobs: 1, isRewriting: false });
    // Most tests of a suite record no pad, and that is no mistake.
    const tests = listing.tests.filter(
      (test) =>
        !test.inSuite ||
        (test.inSuite.skipReason === undefined && planTest(test, { logsDir }).flows.length > 0),
    );
    if (tests.length === 0)
      throw new InputError(
        'These tests record no pad, so there is nothing to compare. Add flows to the suite.',
      );
    let stable = 0;
    for (const test of tests) {
      console.log(terminalLine(nameOfTest(test)));
      const { isStable, text } = await study(test, args.runs, execution);
      if (execution.signal.aborted) return;
      console.log(`${indent(text)}\n`);
      if (isStable) stable++;
    }
    console.log(`${stable} of ${tests.length} stable.`);
    if (stable < tests.length) process.exitCode = exitCodes.failure;
  },
};
