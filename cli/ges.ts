// `ges`, which takes the command line of ges-launch-1.0.
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { actionsFor } from '../src/kinds/kinds.js';
import { timelineOptions } from '../src/kinds/timeline/command-line.js';
import { timelineKind } from '../src/kinds/timeline/timeline-kind.js';
import { runSource } from '../src/run/run-test.js';
import { loadActions } from '../src/scenario/registry.js';
import { InputError } from '../src/support/input-error.js';
import { actionListing } from './listings.js';
import { reportOne, textOption, toolExecution, toolOptions } from './one-test.js';
import { generationFlag, generationOptions, runOptions } from './run-options.js';
import { showProgress } from './show-progress.js';

const ownOptions = {
  'set-test-file': { ...textOption, describe: 'A test to run, in place of a description' },
  'inspect-action-type': { type: 'boolean', describe: 'Describe the actions that are named, or all' },
  interactive: { type: 'boolean', hidden: true },
  ...generationOptions,
  ...toolOptions,
  'check-all-pads': runOptions['check-all-pads'],
} as const satisfies Record<string, Options>;

/** yargs reads `--no-interactive` as the negation of `--interactive`. */
const passedOn = Object.entries(timelineOptions).filter(([name]) => name !== 'no-interactive');

type Arguments = InferredOptionTypes<typeof ownOptions> & {
  description: string[] | undefined;
  '--'?: string[];
};

function optionWords(args: Record<string, unknown>): string[] {
  return passedOn.flatMap(([name]) => {
    const value = args[name];
    return typeof value === 'string' ? `--${name}=${value}` : value === true ? `--${name}` : [];
  });
}

export const gesCommand: CommandModule<object, Arguments> = {
  command: 'ges [description..]',
  describe: 'Play, test or render an editing timeline, as ges-launch-1.0 does',
  builder(yargs) {
    for (const [name, option] of passedOn)
      yargs.option(name, { ...(option.type === 'string' && textOption), ...option });
    return yargs
      .positional('description', {
        type: 'string',
        array: true,
        describe:
          '+clip FILE, +test-clip PATTERN, +title TEXT, +effect BIN, +track TYPE, +keyframes PROPERTY, each with name=value words; and set-PROPERTY VALUE',
      })
      .options(ownOptions)
      .example(
        '$0 ges +clip a.mp4 inpoint=0.5 duration=1.0 +effect agingtv +title End duration=2.0 -o out.webm',
        '',
      );
  },
  async handler(args) {
    const [description, file] = [[...(args.description ?? []), ...(args['--'] ?? [])], args['set-test-file']];
    if (args['inspect-action-type'])
      return console.log(
        actionListing(actionsFor(timelineKind, await loadActions(args.require ?? [])), description),
      );
    const words = [...optionWords(args), ...description];
    const extra = words.find((word) => !['--mute', '--enable-validate'].includes(word));
    if (file !== undefined && extra !== undefined)
      throw new InputError(`A test file has its own arguments. Move ${extra} to its args.`);
    if (file === undefined && extra === undefined)
      throw new InputError(
        'There is no timeline. Describe one as in: validateflow ges +clip FILE duration=1.0',
      );
    const { onProgress, clear } = showProgress('Rendering');
    const result = await runSource(
      { file, tool: timelineKind.tool, args: words },
      {
        ...toolExecution(args),
        realSinks: !args.mute,
        generateExpectations: generationFlag(args),
        onProgress,
      },
    );
    clear();
    if (!args['list-transitions'] || result.outcome !== 'passed') return reportOne(result);
    console.log(result.messages.map(({ text }) => text).join('\n'));
  },
};
