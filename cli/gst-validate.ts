// The command line of gst-validate-1.0.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { actionsFor } from '../src/kinds/kinds.js';
import { testExtension } from '../src/run/find-tests.js';
import { isSuccess } from '../src/run/outcome.js';
import { pathList } from '../src/run/plan/scenario-files.js';
import { runSource } from '../src/run/run-test.js';
import { loadActions } from '../src/scenario/registry.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';
import { isCalled } from './link-name.js';
import { actionListing, issueListing, scenarioListing } from './listings.js';
import { executionOptions, generationFlag, generationOptions, last, runOptions } from './run-options.js';
import { restRunners } from './runners.js';
import { gstTesterReport, gstValidateReport } from './single-test-reports.js';

const text = { type: 'string', requiresArg: true, coerce: last<string> } as const;

const options = {
  'set-test-file': { ...text, describe: 'The test to run' },
  'set-scenario': { ...text, describe: 'A scenario for the pipeline, by name or path' },
  'set-configs': { ...text, describe: 'Config files, or the configs themselves' },
  'use-fakesinks': { alias: 'm', type: 'boolean', describe: 'Use fake sinks, which is the default' },
  'list-scenarios': { alias: 'l', type: 'boolean', describe: 'List the scenarios' },
  'scenarios-defs-output-file': { ...text, describe: 'Write that list to this file' },
  'inspect-action-type': {
    alias: 't',
    type: 'boolean',
    describe: 'Describe the actions that are named, or all',
  },
  'print-issue-types': { type: 'boolean', describe: 'List the issues' },
  verbosity: { ...text, alias: 'v', describe: 'Accepted, and ignored' },
  'set-media-info': { ...text, hidden: true },
  'gst-debug': { ...text, describe: 'Sets GST_DEBUG' },
  'gst-plugin-path': { ...text, describe: 'Adds to GST_PLUGIN_PATH' },
  ...generationOptions,
  ...runOptions,
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { pipeline: string[] | undefined; '--'?: string[] };

function listScenariosIn(file: string | undefined): void {
  if (file === undefined) return console.log(scenarioListing());
  try {
    writeFileSync(file, `${scenarioListing()}\n`);
  } catch (error) {
    throw fileError('write', file, error);
  }
}

function applyGStreamerOptions({ 'gst-debug': debug, 'gst-plugin-path': plugins }: Arguments): void {
  if (debug === undefined && plugins === undefined) return;
  restRunners();
  if (debug) process.env.GST_DEBUG = debug;
  if (plugins) process.env.GST_PLUGIN_PATH = [plugins, ...pathList('GST_PLUGIN_PATH')].join(path.delimiter);
}

export const gstValidateCommand: CommandModule<object, Arguments> = {
  command: '$0 [pipeline..]',
  describe: 'Run one test or pipeline, as gst-validate-1.0 does',
  builder: (yargs) =>
    yargs
      .positional('pipeline', {
        type: 'string',
        array: true,
        describe: "A pipeline in gst-launch's syntax, or a test file",
      })
      .options(options),
  async handler(args) {
    const words = [...(args.pipeline ?? []), ...(args['--'] ?? [])];
    if (args['list-scenarios'] || args['scenarios-defs-output-file'])
      return listScenariosIn(args['scenarios-defs-output-file']);
    if (args['inspect-action-type'])
      return console.log(actionListing(actionsFor(undefined, await loadActions(args.require ?? [])), words));
    if (args['print-issue-types']) return console.log(issueListing());
    if (args['set-media-info'])
      throw new InputError(
        'validateflow does not support --set-media-info. Record a flow instead, or use gst-validate.',
      );

    const file =
      args['set-test-file'] ??
      (words.length === 1 && words[0]?.endsWith(testExtension) ? words.pop() : undefined);
    if ((file === undefined) === (words.length === 0))
      throw new InputError(
        'Give either a pipeline or --set-test-file. "validateflow --help" shows the usage.',
      );
    if (file !== undefined && !existsSync(file))
      throw new InputError(`No test matched "${file}": it does not exist. Check the path.`);
    applyGStreamerOptions(args);
    const source = { file, args: words, scenario: args['set-scenario'], configs: args['set-configs'] };
    const report = isCalled('gst-tester') ? gstTesterReport : gstValidateReport;
    const result = await runSource(source, {
      ...executionOptions(args),
      // A bare pipeline may play a whole film.
      timeout: args.timeout ?? (file === undefined && !args['set-scenario'] ? Infinity : undefined),
      generateExpectations: generationFlag(args),
      variant: args.variant,
      onOutput: report.onOutput,
    });
    const exitCode = isSuccess(result.outcome) ? exitCodes.success : exitCodes.failure;
    report.onResult(result, exitCode);
    process.exitCode = exitCode;
  },
};
