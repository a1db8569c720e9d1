// Files, folders and globs to a sorted list of files.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';

export const testExtension = '.validatetest';

/**
 * Links to files count, but links to folders are not followed: one may lead in a circle.
 * fast-glob would lose every name with a backslash.
 */
function filesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
      .flatMap((entry) => {
        const file = path.resolve(folder, entry.name);
        return entry.isDirectory() ? filesBelow(file) : file;
      });
  } catch (error) {
    throw fileError('look for tests in', folder, error);
  }
}

function expand(pattern: string, extensions: readonly string[]): string[] {
  const stats = statSync(pattern, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) return [path.resolve(pattern)];
  const options = { ignore: ['**/node_modules/**'], followSymbolicLinks: false, onlyFiles: false };
  const found = stats ? filesBelow(pattern) : glob.sync(pattern, options).map((file) => path.resolve(file));
  return found.filter(
    (file) =>
      extensions.some((extension) => file.toLowerCase().endsWith(extension)) &&
      !statSync(file, { throwIfNoEntry: false })?.isDirectory(),
  );
}

function identityOf(file: string): string {
  try {
    return path.join(realpathSync(path.dirname(file)), path.basename(file));
  } catch {
    return file;
  }
}

/** Absolute paths. A pattern that finds nothing is an error: a mistyped name must not pass unnoticed. */
export function findFiles(
  patterns: readonly string[],
  extensions: readonly string[] = [testExtension],
): string[] {
  const files = patterns.flatMap((pattern) => {
    const found = expand(pattern, extensions);
    if (found.length === 0)
      throw new InputError(
        `No test matched "${pattern}". Give a ${extensions.slice(0, 2).join(' or ')} file, a folder that holds some, or a glob.`,
      );
    return found;
  });
  return [...new Map(files.map((file) => [identityOf(file), file])).values()].sort();
}
