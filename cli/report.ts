import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { mergeReports } from '../src/reporters/merge/merge-reports.js';
import { readReport } from '../src/reporters/merge/read-report.js';
import { relocate, withLogsOnly } from '../src/reporters/merge/relocate.js';
import { terminalLine } from '../src/reporters/output.js';
import { suiteSucceeded } from '../src/run/outcome.js';
import { exitCodes } from './exit-codes.js';
import { reportOptions, reportTarget } from './report-target.js';
import { last } from './run-options.js';

const options = {
  ...reportOptions,
  'logs-dir': {
    type: 'string',
    requiresArg: true,
    coerce: last<string>,
    describe: 'Where the logs folder of the runs is now, if it was moved',
  },
} as const satisfies Record<string, Options>;

export const reportCommand: CommandModule<
  object,
  InferredOptionTypes<typeof options> & { reports: string[] }
> = {
  command: 'report <reports..>',
  describe: 'Merge the JSON reports of shards into one report, of any form',
  builder: (yargs) =>
    yargs
      .positional('reports', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Files from "run --reporter json"',
      })
      .options(options),
  handler({ reports, output, ...args }) {
    const reporter = last(args.reporter);
    const { suite, faults } = mergeReports(
      reports.map((file) => ({ file, report: relocate(readReport(file), args['logs-dir']) })),
    );
    const listener = reportTarget(reporter, output);
    listener.suiteStarted?.(suite.tests.length);
    for (const test of suite.tests) listener.testFinished?.(test);
    listener.suiteFinished?.(reporter === 'html' ? withLogsOnly(suite) : suite);
    // In the other cases the terminal report has printed these faults already.
    if (output === undefined && reporter !== 'terminal')
      for (const fault of faults) console.error(`validateflow: ${terminalLine(fault)}`);
    if (!suiteSucceeded(suite)) process.exitCode = exitCodes.failure;
  },
};
