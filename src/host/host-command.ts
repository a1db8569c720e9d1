import { splitCommand } from '../support/shell-words.js';

/** The command that starts a host elsewhere: the one given as `option`, or else that in VALIDATEFLOW_HOST. */
export function hostCommand(given: string | undefined, option: string): string[] | undefined {
  if (given !== undefined) return splitCommand(given, option);
  const variable = process.env.VALIDATEFLOW_HOST;
  return variable ? splitCommand(variable, 'VALIDATEFLOW_HOST') : undefined;
}
