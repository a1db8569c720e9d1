// Starts the first test's process before anything else is loaded, so that the two start side by side.
import path from 'node:path';
import { dismissSpareWorker, startSpareWorker } from '../src/run/worker-process.js';
import { fileError } from '../src/syntax/file-error.js';
import { InputError } from '../src/syntax/input-error.js';
import { exitCodes } from './exit-codes.js';

const args = process.argv.slice(2);
const isGstValidate = [process.argv0, process.argv[1] ?? ''].some((file) =>
  path.basename(file).startsWith('gst-validate'),
);
if (args[0] === 'run' || args.some((word) => word.startsWith('--set-test-file'))) startSpareWorker();

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that left changes nothing about the tests. Output that is lost otherwise is a failure.
    if (error.code === 'EPIPE' || stream === process.stderr) return;
    console.error(`validateflow: ${fileError('write', 'the report', error).message}`);
    process.on('exit', () => (process.exitCode ||= exitCodes.failure));
  });
}

import('./commands.js')
  .then(({ dispatch }) => dispatch(args, isGstValidate))
  .catch(async (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const { terminalText } = await import('../src/reporters/output.js');
    console.error(`validateflow: ${terminalText(error.message)}`);
    process.exitCode = exitCodes.usage;
  })
  .finally(dismissSpareWorker);
