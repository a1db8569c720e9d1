import yargs, { type Argv, type CommandModule } from 'yargs';
import { InputError } from '../src/support/input-error.js';
import { nearestName } from '../src/support/nearest-name.js';
import { exitCodes } from './exit-codes.js';

/** The build puts the package's version here. */
declare const VALIDATEFLOW_VERSION: string;

/** Each is loaded only when it is asked for, since every run would otherwise pay for all. */
const commands: Readonly<Record<string, () => Promise<unknown>>> = {
  run: async () => (await import('./run.js')).runCommand,
  record: async () => (await import('./record.js')).recordCommand,
  check: async () => (await import('./check.js')).checkCommand,
  review: async () => (await import('./review.js')).reviewCommand,
  accept: async () => (await import('./accept.js')).acceptCommand,
  report: async () => (await import('./report.js')).reportCommand,
  diff: async () => (await import('./diff.js')).diffCommand,
  stabilize: async () => (await import('./stabilize.js')).stabilizeCommand,
  transcode: async () => (await import('./transcode.js')).transcodeCommand,
  'media-check': async () => (await import('./media-check.js')).mediaCheckCommand,
  ges: async () => (await import('./ges.js')).gesCommand,
  doctor: async () => (await import('./doctor.js')).doctorCommand,
  'export-host': async () => (await import('./export-host.js')).exportHostCommand,
};
const commandNames = Object.keys(commands);

interface YargsInternals {
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage: () => void } };
}

function parser(args: readonly string[], helpCommand: string): Argv {
  const instance = yargs(args);
  // After starting a command, yargs lays out its help in case that fails. It takes as long as a small test, and `fail`
  // below shows no help.
  (instance as unknown as YargsInternals).getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  return instance
    .scriptName('validateflow')
    .parserConfiguration({
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
      'populate--': true,
      'greedy-arrays': false,
      'dot-notation': false,
    })
    .locale('en')
    .version(VALIDATEFLOW_VERSION)
    .alias('help', 'h')
    .strict()
    .exitProcess(false)
    .wrap(Math.min(process.stdout.columns ?? 100, 110))
    .fail((message: string | null, error: Error | undefined) => {
      throw error && error.name !== 'YError'
        ? error
        : new InputError(`${message}. "${helpCommand} --help" shows the usage.`);
    });
}

/** What is not one of our commands is gst-validate's command line. */
export async function dispatch(args: readonly string[], isGstValidate: boolean): Promise<void> {
  const [first] = args;
  if (first === undefined) {
    process.exitCode = exitCodes.usage;
    return dispatch(['--help'], isGstValidate);
  }
  if (isGstValidate || !(commandNames.includes(first) || ['-h', '--help', '--version'].includes(first))) {
    const meant =
      /^\w[\w-]*$/.test(first) && !args.join(' ').match(/[!=]/) && nearestName(first, commandNames);
    if (meant && !isGstValidate)
      throw new InputError(`There is no command "${first}". Did you mean "${meant}"?`);
    const { gstValidateCommand } = await import('./gst-validate.js');
    await parser(args, 'validateflow -m').command(gstValidateCommand).parseAsync();
    return;
  }
  const needed = commandNames.includes(first) ? [first] : commandNames;
  await parser(args, commandNames.includes(first) ? `validateflow ${first}` : 'validateflow')
    .usage(
      '$0 <command>\n\nRecords what passes the pads of a GStreamer pipeline, and compares it with stored expectations.',
    )
    .command((await Promise.all(needed.map((name) => commands[name]!()))) as CommandModule[])
    .epilogue('It also takes the command line of gst-validate-1.0: see "validateflow -m --help".')
    .parseAsync();
}
