import path from 'node:path';

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** Where `file` is once the folder `from` has become `to`. */
export function movedPath(file: string, from: string, to: string): string {
  return path.resolve(to, path.relative(from, file));
}

/** Relative to the working folder where the file is inside it, and absolute otherwise. */
export function displayPath(file: string): string {
  return isInside('.', file) ? path.relative('.', file) || '.' : path.resolve(file);
}

/** One argument of a command that the user can paste into a shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
