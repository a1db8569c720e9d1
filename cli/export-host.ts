import type { CommandModule } from 'yargs';
import { exportHost } from '../src/host/export.js';
import { shellWord } from '../src/support/display-path.js';
import { last } from './run-options.js';

export const exportHostCommand: CommandModule<object, { file: string; arch: string | undefined }> = {
  command: 'export-host <file>',
  describe: 'Write the host as one executable, to run tests on another device with --host',
  builder: (yargs) =>
    yargs
      .positional('file', { type: 'string', demandOption: true, describe: 'Where to write it' })
      .option('arch', {
        type: 'string',
        requiresArg: true,
        coerce: last<string>,
        describe:
          "The device's architecture: arm64 or x64. Another than this machine's needs a cross compiler",
        defaultDescription: "this machine's",
      }),
  handler({ file, arch }) {
    exportHost(file, arch);
    console.log(
      `Wrote ${file}. Copy it to the device, and try it:\n` +
        `  scp ${shellWord(file)} board:host\n  validateflow doctor --host 'ssh board ./host'`,
    );
  },
};
