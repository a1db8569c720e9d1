import { InputError } from './input-error.js';

const part = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|([^\s'"\\]+)/gs;

/** Splits a command line as a POSIX shell does, and expands nothing. `option` names where it was given. */
export function splitCommand(line: string, option: string): string[] {
  const wordPattern = new RegExp(`(?:${part.source})+`, 'gs');
  const words = line.match(wordPattern) ?? [];
  if (line.replace(wordPattern, '').trim() !== '')
    throw new InputError(`${option} ${line} has a quote that is not closed. Close it.`);
  if (words.length === 0) throw new InputError(`${option} is empty. Give a command, or leave it out.`);
  const unquote = (_: string, single?: string, double?: string, escaped?: string, plain?: string): string =>
    single ?? double?.replace(/\\([$`"\\])/g, '$1') ?? escaped ?? plain ?? '';
  return words.map((word) => word.replace(part, unquote));
}
