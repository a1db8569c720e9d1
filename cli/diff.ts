import type { CommandModule } from 'yargs';
import { isEmptyLog } from '../src/expectations/compare.js';
import { describeExplanation } from '../src/expectations/describe-flow.js';
import { explainFiles } from '../src/expectations/explain-files.js';
import { rereadableLog } from '../src/expectations/explain/rereadable-log.js';
import { terminalJson } from '../src/expectations/terminal-text.js';
import { wantsColour } from '../src/reporters/output.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';

interface DiffArguments {
  expected: string;
  actual: string;
  json: boolean;
}

export const diffCommand: CommandModule<object, DiffArguments> = {
  command: 'diff <expected> <actual>',
  describe: 'Explain how two logs differ',
  builder: (yargs) =>
    yargs
      .positional('expected', { type: 'string', demandOption: true, describe: 'The log as it should be' })
      .positional('actual', { type: 'string', demandOption: true, describe: 'The log to compare with it' })
      .option('json', { type: 'boolean', default: false, describe: 'Print the explanation as JSON' }),
  handler({ expected, actual, json }) {
    const [expectedLog, actualLog] = [rereadableLog(expected), rereadableLog(actual)];
    const explanation = explainFiles(expectedLog, actualLog);
    if (!explanation && isEmptyLog(expectedLog)) {
      throw new InputError(`${expected} and ${actual} are both empty, so there is nothing to compare.`);
    }
    const colour = wantsColour(process.stdout);
    if (json) console.log(terminalJson({ matches: !explanation, ...explanation }));
    else if (explanation) console.log(describeExplanation(explanation, { expected, actual }, { colour }));
    else console.log('The logs match.');
    process.exitCode = explanation ? exitCodes.failure : exitCodes.success;
  },
};
