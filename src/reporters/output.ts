export { terminalLine, terminalText } from '../expectations/terminal-text.js';

/** Where a report goes. `process.stdout` is one. */
export interface Output {
  write(text: string): void;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Whether the cursor can be moved. */
export function isLiveTerminal(output: Pick<Output, 'isTTY'>): boolean {
  return output.isTTY === true && process.env.TERM !== 'dumb';
}

/** `NO_COLOR` wins over `FORCE_COLOR`, which is for standard output only: a report in a file stays plain. */
export function wantsColour(output: Pick<Output, 'isTTY'>): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR && output === process.stdout) return !['0', 'false'].includes(FORCE_COLOR);
  return isLiveTerminal(output);
}
