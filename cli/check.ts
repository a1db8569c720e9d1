import type { CommandModule } from 'yargs';
import { counted } from '../src/expectations/explain/wording.js';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { palette } from '../src/expectations/terminal-text.js';
import { describeMessage } from '../src/reporters/describe-result.js';
import { wantsColour } from '../src/reporters/output.js';
import { checkFile } from '../src/run/check-file.js';
import { findFiles, testExtension } from '../src/run/find-tests.js';
import { checkSuite } from '../src/run/suites/check-suite.js';
import { loadActions } from '../src/scenario/registry.js';
import type { Message } from '../src/support/message.js';
import { isSuiteFile, suiteExtensions } from '../src/support/suite-names.js';
import { exitCodes } from './exit-codes.js';
import { requireOption, pathsArgument } from './run-options.js';

export const checkCommand: CommandModule<object, { paths: string[]; require: string[] | undefined }> = {
  command: 'check <paths..>',
  describe: 'Find mistakes in tests and scenarios, without running them',
  builder: (yargs) => yargs.positional('paths', pathsArgument).option('require', requireOption),
  async handler({ paths, require: modules = [] }) {
    const files = findFiles(paths, [testExtension, '.scenario', ...suiteExtensions]);
    const definitions = await loadActions(modules);
    const colours = palette(wantsColour(process.stdout));
    const options = { logsDir: resolveLogsDir() };
    const messages: Message[] = [];
    for (const file of files)
      messages.push(...(await (isSuiteFile(file) ? checkSuite : checkFile)(file, definitions, options)));
    // Several tests may include the same faulty file.
    const lines = new Map(messages.map((message) => [describeMessage(message, colours), message.level]));
    for (const line of lines.keys()) console.log(line);
    const errors = [...lines.values()].filter((level) => level === 'error').length;
    console.log(
      `${counted(files.length, 'file')} checked: ${counted(errors, 'error')}, ${counted(lines.size - errors, 'warning')}.`,
    );
    if (errors > 0) process.exitCode = exitCodes.failure;
  },
};
