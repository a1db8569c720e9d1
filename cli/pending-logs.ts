// What `review` and `accept` share: their arguments, which logs they deal with, and the accepting itself.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Argv } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { acceptPending, listPending, type PendingLog } from '../src/expectations/pending.js';
import { terminalLine } from '../src/reporters/output.js';
import { displayPath, isInside } from '../src/support/display-path.js';
import { InputError } from '../src/support/input-error.js';
import { splitTestName } from '../src/support/suite-names.js';
import { exitCodes } from './exit-codes.js';

export interface PendingArguments {
  paths: string[] | undefined;
  'logs-dir': string | undefined;
}

export const nothingPending = 'No mismatch is waiting. Run the tests first, with the same --logs-dir if any.';

export function pendingArguments(yargs: Argv): Argv<PendingArguments> {
  return yargs
    .positional('paths', {
      type: 'string',
      array: true,
      describe: 'Test files, folders or expectations (default: all from runs in or below this folder)',
    })
    .option('logs-dir', { type: 'string', requiresArg: true, describe: 'The --logs-dir of the run' });
}

const realPath = (file: string): string => (existsSync(file) ? realpathSync(file) : path.resolve(file));

function belongsTo(place: string, { testFile, expectationFile, cwd }: PendingLog): boolean {
  return [testFile, testFile && splitTestName(testFile).file, expectationFile].some((file) => {
    if (file === undefined) return false;
    // Folders may be reached through links. A linked expectation still belongs to the folder it is named in.
    const named = path.resolve(cwd, file);
    const inRealFolder = path.join(realPath(path.dirname(named)), path.basename(named));
    return (
      isInside(place, named) ||
      [inRealFolder, realPath(named)].some((real) => isInside(realPath(place), real))
    );
  });
}

/** All projects of a user share the default logs folder, so without paths only runs made here count. */
export function selectPending({ paths = [], 'logs-dir': option }: PendingArguments): {
  logsDir: string;
  logs: PendingLog[];
} {
  const logsDir = resolveLogsDir(option);
  const all = listPending(logsDir);
  if (paths.length === 0) return { logsDir, logs: all.filter(({ cwd }) => isInside('.', cwd)) };
  for (const place of paths) {
    if (existsSync(place) || all.some((log) => belongsTo(place, log))) continue;
    throw new InputError(`${place} does not exist. Name a test file, a folder or an expectation.`);
  }
  return { logsDir, logs: all.filter((log) => paths.some((place) => belongsTo(place, log))) };
}

export function reportRefusal(text: string): void {
  console.error(terminalLine(text));
  process.exitCode = exitCodes.failure;
}

/** Says what became of the log. One that is refused fails the command, but does not stop it. */
export function acceptAndReport(logsDir: string, log: PendingLog): boolean {
  try {
    acceptPending(logsDir, log);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reportRefusal(error.message);
    return false;
  }
  console.log(terminalLine(`Accepted ${displayPath(log.expectationFile)}`));
  return true;
}
