import type { CommandModule } from 'yargs';
import { removePending } from '../src/expectations/review/pending.js';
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
  async handler(options) {
    const logs = selectPending(options);
    if (logs.length === 0) console.log(nothingPending);
    for (const log of logs) {
      if (options.reject) {
        removePending(log.entryFile);
        console.log(terminalLine(`Kept ${displayPath(log.expectationFile)}`));
      } else {
        await acceptAndReport(log);
      }
    }
  },
};
