// Runs the command line, and turns wrong usage into a message and an exit code.
import { terminalText } from '../src/reporters/output.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { dispatch } from './commands.js';
import { exitCodes } from './exit-codes.js';
import { endRunners } from './runners.js';
import { commandOfLink, isCalled } from './link-name.js';

const args = process.argv.slice(2);
const linkedCommand = commandOfLink(args);
if (linkedCommand) args.unshift(linkedCommand);
const isGstValidate = !linkedCommand && (isCalled('gst-validate') || isCalled('gst-tester'));
// gst-tester takes the test file first, and then gst-validate's options.
if (isCalled('gst-tester') && args[0]?.startsWith('-') === false) args.unshift('--set-test-file');

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A closed pipe, as with `| head`, keeps the exit code. Any other write error, such as a full disk, is a failure.
    if (error.code === 'EPIPE' || stream === process.stderr) return;
    console.error(`validateflow: ${fileError('write', 'the report', error).message}`);
    process.on('exit', () => (process.exitCode ||= exitCodes.failure));
  });
}

dispatch(args, isGstValidate)
  .catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    console.error(`validateflow: ${terminalText(error.message)}`);
    process.exitCode = exitCodes.usage;
  })
  .finally(endRunners);
