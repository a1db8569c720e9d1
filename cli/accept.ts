import type { CommandModule } from 'yargs';
import { removePending } from '../src/expectations/pending.js';
import { terminalLine } from '../src/reporters/output.js';
import { displayPath } from '../src/support/display-path.js';
import {
  acceptAndReport,
  nothingPending,
  pendingArguments,
  selectPending,
  type PendingArguments,
} from './pending-logs.js';

export const acceptCommand: CommandModule<object, PendingArguments & { reject: boolean }> = {
  command: 'accept [paths..]',
  describe: 'Make the mismatched logs of the last run the expectations',
  builder: (yargs) =>
    pendingArguments(yargs).option('reject', {
      type: 'boolean',
      default: false,
      describe: 'Keep the expectations instead, and stop offering these logs',
    }),
  handler(options) {
    const { logsDir, logs } = selectPending(options);
    if (logs.length === 0) console.log(nothingPending);
    for (const log of logs) {
      if (options.reject) {
        removePending(logsDir, log.expectationFile);
        console.log(terminalLine(`Kept ${displayPath(log.expectationFile)}`));
      } else {
        acceptAndReport(logsDir, log);
      }
    }
  },
};
