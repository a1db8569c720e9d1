// Applies a mismatch from another checkout to this one. Its logs folder is outside input, so all that it may do is
// replace an expectation that this checkout has already, or add or remove a variant of one.
import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { displayPath, isInside, movedPath } from '../../support/display-path.js';
import { isExpectationFile } from '../locations.js';
import { isVariantOf } from '../variants.js';
import type { PendingLog } from './pending.js';

function withAncestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

/** The git work tree around the working folder, or else that folder itself. */
function checkoutRoot(): string {
  return (
    withAncestors(process.cwd()).find((folder) => existsSync(path.join(folder, '.git'))) ?? process.cwd()
  );
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The run may have started in another folder of its checkout than this command, such as a build folder. */
function findMove(
  { cwd, expectationFile, baseFile }: PendingLog,
  root: string,
): readonly [from: string, to: string] {
  const moves = withAncestors(path.resolve(cwd)).flatMap((from) =>
    [process.cwd(), root].map((to) => [from, to] as const),
  );
  const findsExpectation = ([from, to]: readonly [string, string]): boolean =>
    [expectationFile, baseFile ?? []].flat().some((file) => {
      const here = movedPath(file, from, to);
      return isInside(root, here) && isFile(here);
    });
  return moves.find(findsExpectation) ?? moves[0]!;
}

function trespassOf(log: PendingLog, logsDir: string, root: string): string | undefined {
  const { expectationFile, baseFile, actualFile, removesVariant } = log;
  const named = baseFile ?? expectationFile;
  if (!isInside(root, named))
    return `it lies outside this checkout, ${root}. Run the command in the checkout of its test.`;
  const isVariant = baseFile !== undefined && isVariantOf(baseFile, expectationFile);
  if (!isExpectationFile(named) || ((baseFile !== undefined || removesVariant) && !isVariant))
    return 'it is not an expectation, and a logs folder from elsewhere may write nothing else.';
  if (!isFile(expectationFile) && !isFile(named))
    return `this checkout has no ${displayPath(named)}. Check out the commit that was tested, and run the command at its top.`;
  const isOwnFile =
    isFile(actualFile) &&
    lstatSync(actualFile).isFile() &&
    isInside(realpathSync(logsDir), realpathSync(actualFile));
  return isOwnFile
    ? undefined
    : `its log is not a file in ${displayPath(logsDir)}. Copy the whole logs folder.`;
}

/** The same mismatch with the paths of this checkout, and with a refusal if it reaches for anything else. */
export function adopt(log: PendingLog, logsDir: string): PendingLog {
  const root = checkoutRoot();
  const [from, to] = findMove(log, root);
  const here = (file: string): string => movedPath(file, from, to);
  // A file outside the checkout, such as a config of the CI machine, counts only if this machine has it too.
  const sources = Object.entries(log.sources).flatMap(([file, fingerprint]) => {
    const place = isInside(root, here(file)) ? here(file) : [here(file), file].find(isFile);
    return place === undefined ? [] : [[place, fingerprint] as const];
  });
  const adopted = {
    ...log,
    cwd: process.cwd(),
    expectationFile: here(log.expectationFile),
    baseFile: log.baseFile === undefined ? undefined : here(log.baseFile),
    testFile: log.testFile === undefined ? undefined : here(log.testFile),
    sources: Object.fromEntries(sources),
  };
  return { ...adopted, refusal: trespassOf(adopted, logsDir, root) ?? log.refusal };
}
