// The command line of gst-validate-1.0.
import { existsSync, writeFileSync } from 'node:fs';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { actionsFor } from '../src/kinds/kinds.js';
import { testExtension } from '../src/run/find-tests.js';
import { runSource } from '../src/run/run-test.js';
import { loadActions } from '../src/scenario/registry.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { applyGStreamerOptions, gstreamerOptions } from './gstreamer-options.js';
import { isCalled } from './link-name.js';
import { actionListing, issueListing, scenarioListing } from './listings.js';
import { reportOne, textOption } from './one-test.js';
import { executionOptions, generationFlag, generationOptions, runOptions } from './run-options.js';
import { gstTesterReport, gstValidateReport } from './single-test-reports.js';

const options = {
  'set-test-file': { ...textOption, describe: 'The test to run' },
  'set-scenario': { ...textOption, describe: 'A scenario for the pipeline, by name or path' },
  'set-configs': { ...textOption, describe: 'Config files, or the configs themselves' },
  'use-fakesinks': { alias: 'm', type: 'boolean', describe: 'Use fake sinks, which is the default' },
  'list-scenarios': { alias: 'l', type: 'boolean', describe: 'List the scenarios' },
  'scenarios-defs-output-file': { ...textOption, describe: 'Write that list to this file' },
  'inspect-action-type': {
    alias: 't',
    type: 'boolean',
    describe: 'Describe the actions that are named, or all',
  },
  'print-issue-types': { type: 'boolean', describe: 'List the issues' },
  verbosity: { ...textOption, alias: 'v', describe: 'Accepted, and ignored' },
  'set-media-info': {
    ...textOption,
    describe: 'A .media_info file, whose frames the video decoders must be given',
  },
  ...gstreamerOptions,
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

    const file =
      args['set-test-file'] ??
      (words.length === 1 && words[0]?.endsWith(testExtension) ? words.pop() : undefined);
    if ((file === undefined) === (words.length === 0))
      throw new InputError(
        'Give either a pipeline or --set-test-file. "validateflow --help" shows the usage.',
      );
    if (file !== undefined && !existsSync(file))
      throw new InputError(`No test matched "${file}": it does not exist. Check the path.`);
    const mediaInfo = args['set-media-info'];
    if (mediaInfo !== undefined && file !== undefined)
      throw new InputError('With a test file, put --set-media-info in its args.');
    if (mediaInfo !== undefined) words.push('--set-media-info', mediaInfo);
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
    reportOne(result, report);
  },
};
