import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { resolveVariant } from '../src/expectations/variants.js';
import { terminalLine } from '../src/reporters/output.js';
import { findFiles } from '../src/run/find-tests.js';
import { suiteSucceeded } from '../src/run/outcome.js';
import { planTest } from '../src/run/plan/test-plan.js';
import { parseShard, selectTests } from '../src/run/selection.js';
import { runSuite, type SuiteOptions } from '../src/run/suite.js';
import { reportUnreferenced, unreferencedModes } from '../src/run/unreferenced.js';
import { displayPath } from '../src/support/display-path.js';
import { exitCodes } from './exit-codes.js';
import { reportOptions, reportTarget } from './report-target.js';
import {
  executionOptions,
  generationFlag,
  generationOptions,
  last,
  runOptions,
  wholeNumber,
  pathsArgument,
} from './run-options.js';
import { restRunners, runAlone, runInWorkers } from './runners.js';
import { watchAndRun } from './watch.js';

const numeric = { type: 'string', requiresArg: true } as const;

const options = {
  ...generationOptions,
  ...runOptions,
  ...reportOptions,
  jobs: {
    ...numeric,
    coerce: wholeNumber('jobs', 1),
    describe: 'How many tests run at a time',
    alias: 'j',
    defaultDescription: 'the cores',
  },
  shard: {
    type: 'string',
    requiresArg: true,
    coerce: (text: string | string[]) => parseShard(last(text)),
    describe: 'Run only part i of n, written as i/n',
  },
  filter: {
    type: 'string',
    array: true,
    requiresArg: true,
    describe: 'Run only the tests whose path holds this text or regular expression',
  },
  bail: { type: 'boolean', describe: 'Start no further test after a failure' },
  repeat: { ...numeric, coerce: wholeNumber('repeat', 1), describe: 'Run each test this often' },
  retries: {
    ...numeric,
    coerce: wholeNumber('retries', 0),
    describe: 'Try a failed test again this often. A pass is then reported as flaky',
  },
  unreferenced: {
    choices: unreferencedModes,
    requiresArg: true,
    describe: 'What to do about expectations that no test uses',
  },
  list: { type: 'boolean', describe: 'Print the tests, and run none' },
  watch: { type: 'boolean', describe: 'Run again when a file changes' },
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { paths: string[] };

function sourcesOf(files: readonly string[], logsDir: string): string[] {
  return files.flatMap((file) => {
    try {
      return [...planTest({ file }, { logsDir }).sources.keys()];
    } catch {
      return file;
    }
  });
}

export const runCommand: CommandModule<object, Arguments> = {
  command: 'run <paths..>',
  describe: 'Run tests: record missing expectations, and compare with the others',
  builder: (yargs) => yargs.positional('paths', pathsArgument).options(options),
  async handler(args) {
    const { paths, shard, filter = [], repeat, retries, jobs = availableParallelism() } = args;
    const select = (): string[] => selectTests(findFiles(paths), filter, shard);
    let files = select();
    if (args.list) {
      for (const file of files) console.log(terminalLine(displayPath(file)));
      return;
    }
    const logsDir = resolveLogsDir(args['logs-dir']);
    const variant = resolveVariant(args.variant);
    const [mode, isSelection] = [last(args.unreferenced), filter.length > 0 || (shard?.count ?? 1) > 1];
    const suiteOptions = {
      ...executionOptions(args),
      runner: files.length === 1 && (repeat ?? 1) === 1 && !retries && !args.watch ? runAlone : runInWorkers,
      ...{
        generateExpectations: generationFlag(args),
        variant,
        jobs,
        repeat,
        retries,
        shard,
        bail: args.bail,
      },
      afterTests:
        mode && ((suite) => reportUnreferenced(suite, { mode, paths, isSelection, logsDir, variant })),
    } satisfies SuiteOptions;
    const listener = reportTarget(last(args.reporter), args.output);
    const run = async (): Promise<void> => {
      process.exitCode = suiteSucceeded(await runSuite(files, suiteOptions, listener).finally(restRunners))
        ? exitCodes.success
        : exitCodes.failure;
    };
    if (!args.watch) return run();
    const sources = (): string[] => [
      ...sourcesOf(files, logsDir),
      ...(args.require ?? []).map((file) => path.resolve(file)),
    ];
    await watchAndRun(
      { paths, sources, logsDir },
      () => Promise.resolve().then(() => ((files = select()), run())),
      suiteOptions.signal,
    );
  },
};
