// What `review` and `accept` share: their arguments, which logs they deal with, and the accepting itself.
import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Argv } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { acceptPending } from '../src/expectations/review/accept.js';
import { adopt } from '../src/expectations/review/adopt.js';
import { listPending, pendingFolder, type PendingLog } from '../src/expectations/review/pending.js';
import { namesIn } from '../src/expectations/temporary-files.js';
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
    .option('logs-dir', {
      type: 'string',
      requiresArg: true,
      describe: 'The logs folder of the run. It may come from another machine',
    });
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

function whyNothingIn(logsDir: string, unreadable: readonly string[]): string {
  const name = displayPath(logsDir);
  if (!existsSync(logsDir)) return `The logs folder ${name} does not exist. Check --logs-dir.`;
  if (!statSync(logsDir).isDirectory())
    return `${name} is a file, not a logs folder. If it is an archive, unpack it.`;
  if (unreadable.length > 0)
    return `${name} holds nothing usable. ${unreadable[0]} Run the tests again with this version.`;
  const inner = namesIn(logsDir).filter((entry) => existsSync(pendingFolder(path.join(logsDir, entry))));
  if (inner.length > 0)
    return `${name} is no logs folder itself. Use --logs-dir ${path.join(name, inner[0]!)}`;
  return `No mismatch is waiting in ${name}. Either no log differed in its run, or all are dealt with, or its folder pending-review was not copied.`;
}

/**
 * All projects of a user share the default logs folder, so of the runs made on this machine only those of this
 * project count. A folder that was named or brought here is meant for this checkout, wherever its runs were.
 */
export function selectPending({ paths = [], 'logs-dir': option }: PendingArguments): PendingLog[] {
  const logsDir = resolveLogsDir(option);
  const unreadable: string[] = [];
  const all = listPending(logsDir, (reason) => unreadable.push(reason));
  if (option !== undefined) {
    if (all.length === 0) throw new InputError(whyNothingIn(logsDir, unreadable));
    unreadable.forEach(reportRefusal);
  }
  const isChosen = (log: PendingLog): boolean =>
    paths.length === 0 ? isInside('.', log.cwd) : paths.some((place) => belongsTo(place, log));
  const own = all.filter((log) => log.isMadeHere && isChosen(log));
  const others = all.filter(({ isMadeHere }) => !isMadeHere || (option !== undefined && own.length === 0));
  const logs = [...own, ...others.map((log) => adopt(log, logsDir)).filter(isChosen)];
  for (const place of paths) {
    if (existsSync(place) || logs.some((log) => belongsTo(place, log))) continue;
    throw new InputError(`${place} does not exist. Name a test file, a folder or an expectation.`);
  }
  return logs;
}

export function reportRefusal(text: string): void {
  console.error(terminalLine(text));
  process.exitCode = exitCodes.failure;
}

/** Says what became of the log. One that is refused fails the command, but does not stop it. */
export async function acceptAndReport(log: PendingLog): Promise<boolean> {
  try {
    await acceptPending(log);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reportRefusal(error.message);
    return false;
  }
  console.log(terminalLine(`Accepted ${displayPath(log.expectationFile)}`));
  return true;
}
