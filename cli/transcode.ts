// `transcode`, which is also the command line of gst-validate-transcoding-1.0.
import path from 'node:path';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { exampleProfile } from '../src/gst/parse-profile.js';
import { transcodeKind } from '../src/kinds/transcode/transcode-kind.js';
import { listScenarios } from '../src/run/plan/scenario-files.js';
import { runSource } from '../src/run/run-test.js';
import { pathWord, reportOne, textOption, toolExecution, toolOptions } from './one-test.js';
import { generationFlag, generationOptions } from './run-options.js';
import { showProgress } from './show-progress.js';

const options = {
  'output-format': {
    ...textOption,
    alias: 'o',
    describe: 'The profile: container:restriction->format+preset|presence:...',
    defaultDescription: exampleProfile,
  },
  'force-reencoding': {
    alias: 'r',
    type: 'boolean',
    default: true,
    describe: 'Encode every stream anew. --no-force-reencoding copies those that have the format already',
  },
  'eos-on-shutdown': {
    alias: 'e',
    type: 'boolean',
    describe: 'At Ctrl-C, finish the output with what it has',
  },
  'set-scenario': { ...textOption, describe: 'A scenario for the pipeline, by name or path' },
  'set-configs': {
    ...textOption,
    describe: 'Config files, the configs themselves, or scenarios with is-config',
  },
  ...generationOptions,
  ...toolOptions,
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { input: string; output: string };

/** The old command takes scenarios in `--set-configs`. */
function scenarioAndConfigs({ 'set-scenario': scenario, 'set-configs': configs }: Arguments): {
  scenario?: string;
  configs?: string;
} {
  const isScenario = (name: string): boolean => name.endsWith('.scenario') || listScenarios().has(name);
  if (!configs?.split(path.delimiter).every(isScenario)) return { scenario, configs };
  return { scenario: [scenario ?? [], configs].flat().join(path.delimiter) };
}

const place = { type: 'string', demandOption: true, describe: 'A path or a URI' } as const;

export const transcodeCommand: CommandModule<object, Arguments> = {
  command: 'transcode <input> <output>',
  describe: 'Convert a media file, and check the pipeline and its output',
  builder: (yargs) => yargs.positional('input', place).positional('output', place).options(options),
  async handler(args) {
    const words = [
      ...[args.input, args.output].map(pathWord),
      ...['--output-format', args['output-format'] ?? exampleProfile],
      ...(args['force-reencoding'] ? [] : ['--no-force-reencoding']),
    ];
    const [finishing, { onProgress, clear }] = [new AbortController(), showProgress('Transcoding')];
    const finish = (): void => {
      clear();
      console.error('Finishing the output. Ctrl-C again gives it up.');
      finishing.abort();
    };
    const result = await runSource(
      { tool: transcodeKind.tool, args: words, ...scenarioAndConfigs(args) },
      {
        ...toolExecution(args, args['eos-on-shutdown'] ? finish : undefined),
        ...{ generateExpectations: generationFlag(args), variant: args.variant },
        ...{ onProgress, finishSignal: finishing.signal },
      },
    );
    clear();
    reportOne(result);
  },
};
