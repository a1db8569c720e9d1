import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { palette } from '../src/expectations/terminal-text.js';
import { resolveVariant } from '../src/expectations/variants.js';
import { describeMessage } from '../src/reporters/describe-result.js';
import { terminalLine } from '../src/reporters/output.js';
import { listTests, type Listing } from '../src/run/list-tests.js';
import { suiteSucceeded } from '../src/run/outcome.js';
import { nameOfTest, planTest, type TestSource } from '../src/run/plan/test-plan.js';
import { parseShard, selectTests } from '../src/run/selection.js';
import { runSuite, type SuiteOptions } from '../src/run/suite.js';
import { reportUnreferenced, unreferencedModes } from '../src/run/unreferenced.js';
import { splitTestName } from '../src/support/suite-names.js';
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
    describe: 'Run only the tests whose name holds this text or regular expression',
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

function sourcesOf(tests: readonly TestSource[], logsDir: string): string[] {
  return tests.flatMap((test) => {
    try {
      return [...planTest(test, { logsDir }).sources.keys()];
    } catch {
      return test.file ?? [];
    }
  });
}

export const runCommand: CommandModule<object, Arguments> = {
  command: 'run <paths..>',
  describe: 'Run tests: record missing expectations, and compare with the others',
  builder: (yargs) => yargs.positional('paths', pathsArgument).options(options),
  async handler(args) {
    const { paths, shard, filter = [], repeat, retries, jobs = availableParallelism() } = args;
    const logsDir = resolveLogsDir(args['logs-dir']);
    const [execution, generateExpectations] = [executionOptions(args), generationFlag(args)];
    const list = (): Promise<Listing> =>
      listTests(paths, {
        ...execution,
        runner: runInWorkers,
        logsDir,
        jobs,
        isRewriting: generateExpectations === 'enabled',
      });
    let listing = await list();
    let tests = selectTests(listing.tests, filter, shard);
    if (args.list) {
      for (const test of tests) console.log(terminalLine(nameOfTest(test)));
      for (const message of listing.messages) console.error(describeMessage(message, palette(false)));
      return;
    }
    const variant = resolveVariant(args.variant);
    const [mode, isSelection] = [
      last(args.unreferenced),
      listing.isPartial || filter.length > 0 || (shard?.count ?? 1) > 1,
    ];
    const suiteOptions = {
      ...execution,
      runner: tests.length === 1 && (repeat ?? 1) === 1 && !retries && !args.watch ? runAlone : runInWorkers,
      ...{
        generateExpectations,
        variant,
        jobs,
        repeat,
        retries,
        shard,
        bail: args.bail,
      },
      afterTests: (suite) => [
        ...listing.messages,
        ...(mode
          ? reportUnreferenced(suite, { mode, paths, isSelection, logsDir, variant, sources: tests })
          : []),
      ],
    } satisfies SuiteOptions;
    const listener = reportTarget(last(args.reporter), args.output);
    const run = async (): Promise<void> => {
      process.exitCode = suiteSucceeded(await runSuite(tests, suiteOptions, listener).finally(restRunners))
        ? exitCodes.success
        : exitCodes.failure;
    };
    if (!args.watch) return run();
    const sources = (): string[] => [
      ...sourcesOf(tests, logsDir),
      ...(args.require ?? []).map((file) => path.resolve(file)),
    ];
    await watchAndRun(
      { paths: paths.map((given) => splitTestName(given).file), sources, logsDir },
      async () => {
        listing = await list();
        tests = selectTests(listing.tests, filter, shard);
        await run();
      },
      suiteOptions.signal,
    );
  },
};
