import yargs, { type Argv } from 'yargs';
import { InputError } from '../src/support/input-error.js';
import { nearestName } from '../src/support/nearest-name.js';
import { acceptCommand } from './accept.js';
import { checkCommand } from './check.js';
import { diffCommand } from './diff.js';
import { doctorCommand } from './doctor.js';
import { exitCodes } from './exit-codes.js';
import { exportHostCommand } from './export-host.js';
import { gesCommand } from './ges.js';
import { gstValidateCommand } from './gst-validate.js';
import { mediaCheckCommand } from './media-check.js';
import { recordCommand } from './record.js';
import { reportCommand } from './report.js';
import { reviewCommand } from './review.js';
import { runCommand } from './run.js';
import { stabilizeCommand } from './stabilize.js';
import { transcodeCommand } from './transcode.js';

/** The build puts the package's version here. */
declare const VALIDATEFLOW_VERSION: string;

const commandNames = [
  'run',
  'record',
  'check',
  'review',
  'accept',
  'report',
  'diff',
  'stabilize',
  'transcode',
  'media-check',
  'ges',
  'doctor',
  'export-host',
];

function parser(args: readonly string[], helpCommand: string): Argv {
  return yargs(args)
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
    await parser(args, 'validateflow -m').command(gstValidateCommand).parseAsync();
    return;
  }
  await parser(args, commandNames.includes(first) ? `validateflow ${first}` : 'validateflow')
    .usage(
      '$0 <command>\n\nRecords what passes the pads of a GStreamer pipeline, and compares it with stored expectations.',
    )
    .command(runCommand)
    .command(recordCommand)
    .command(checkCommand)
    .command(reviewCommand)
    .command(acceptCommand)
    .command(reportCommand)
    .command(diffCommand)
    .command(stabilizeCommand)
    .command(transcodeCommand)
    .command(mediaCheckCommand)
    .command(gesCommand)
    .command(doctorCommand)
    .command(exportHostCommand)
    .epilogue('It also takes the command line of gst-validate-1.0: see "validateflow -m --help".')
    .parseAsync();
}
