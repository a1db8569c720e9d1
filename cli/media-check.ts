// `media-check`, which is also the command line of gst-validate-media-check-1.0.
import { existsSync, readFileSync } from 'node:fs';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { discard, temporaryFile } from '../src/expectations/temporary-files.js';
import { mediaCheckKind } from '../src/kinds/media-check/media-check-kind.js';
import { describeResult } from '../src/reporters/describe-result.js';
import { wantsColour } from '../src/reporters/output.js';
import { isSuccess } from '../src/run/outcome.js';
import { runSource } from '../src/run/run-test.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';
import { isCalled } from './link-name.js';
import { pathWord, reportOne, textOption, toolExecution, toolOptions } from './one-test.js';
import { generationFlag, generationOptions } from './run-options.js';

const options = {
  full: { alias: 'f', type: 'boolean', describe: 'Describe every frame too: its times and its checksum' },
  'skip-parsers': { alias: 's', type: 'boolean', describe: 'Take the frames as the demuxer gives them' },
  'output-file': { ...textOption, alias: 'o', describe: 'Write the description to this file' },
  'expected-results': { ...textOption, alias: 'e', describe: 'Check the file against this description' },
  'set-configs': { ...textOption, describe: 'Config files, or the configs themselves' },
  ...generationOptions,
  'generate-expectations': { ...generationOptions['generate-expectations'], defaultDescription: 'disabled' },
  ...toolOptions,
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { uri: string };

export const mediaCheckCommand: CommandModule<object, Arguments> = {
  command: 'media-check <uri>',
  describe: 'Describe a media file, or check it against its description',
  builder: (yargs) =>
    yargs
      .positional('uri', { type: 'string', demandOption: true, describe: 'A path or a URI' })
      .options(options),
  async handler(args) {
    const { uri, 'expected-results': expected, 'output-file': kept } = args;
    const generation = generationFlag(args);
    if (generation && generation !== 'disabled' && expected === undefined)
      throw new InputError('There is no description to record. Name one with --expected-results.');
    const isOldCommand = isCalled(mediaCheckKind.tool);
    const prints = expected === undefined && (kept === undefined || isOldCommand);
    const output = kept ?? (prints ? temporaryFile(resolveLogsDir(args['logs-dir'])) : undefined);
    const words = [
      pathWord(uri),
      ...(args.full ? ['--full'] : []),
      ...(args['skip-parsers'] ? ['--skip-parsers'] : []),
      ...(output === undefined ? [] : ['--output-file', output]),
      ...(expected === undefined ? [] : ['--expected-results', expected]),
    ];
    const result = await runSource(
      { tool: mediaCheckKind.tool, args: words, name: uri, configs: args['set-configs'] },
      // By default nothing is recorded, or a mistyped name of the expected results would create a file and exit 0.
      { ...toolExecution(args), generateExpectations: generation ?? 'disabled', variant: args.variant },
    );
    if (prints && result.outcome !== 'error' && existsSync(output!))
      console.log(`${isOldCommand ? 'Media info:\n' : ''}${readFileSync(output!, 'utf8')}`);
    if (output !== kept) discard(output!);
    if (!prints || isOldCommand) return reportOne(result);
    // Standard output holds only the description, so that it can be redirected.
    const details = describeResult(result, { colour: wantsColour(process.stderr) });
    if (details) console.error(details);
    if (!isSuccess(result.outcome)) process.exitCode = exitCodes.failure;
  },
};
