// The result of one pad in words, for terminals and for error messages.
import path from 'node:path';
import { mediaFolder } from '../content/media-files.js';
import { measureText } from '../content/wording.js';
import { displayPath, shellWord } from '../support/display-path.js';
import type { Explanation } from './explanation.js';
import type { FlowResult } from './settle.js';
import { indent, palette, terminalLine, terminalText, type Palette } from './terminal-text.js';

export interface DescribeOptions {
  readonly colour?: boolean;
  /** Leaves out the differing lines, for a pad that only repeats what one upstream shows. */
  readonly brief?: boolean;
}

function diffLines(diff: string, { red, green, cyan, dim }: Palette): string[] {
  const styles: Record<string, Palette['red']> = { '-': red, '+': green, '@': cyan };
  return terminalText(diff)
    .split('\n')
    .filter((line) => line !== '')
    .map((line) => (styles[line.charAt(0)] ?? dim)(line));
}

/** The findings, then the lines. `files` are named as the place to see the whole. */
export function describeExplanation(
  { findings, firstDifference, diff, diffIsCut }: Explanation,
  files: { readonly expected: string; readonly actual: string | undefined },
  { colour = false, brief = false }: DescribeOptions = {},
): string {
  const colours = palette(colour);
  const side = (line: string | null): string =>
    line === null ? '(the log has ended)' : terminalLine(line) || '(a blank line)';
  const [expected, actual] = [files.expected, files.actual].map((file) => file && displayPath(file));
  const lines = findings.map(({ message }) => `* ${colours.bold(terminalLine(message))}`);
  // Pictures or sound may differ where the lines do not.
  const showsLines = !brief && diff !== '';
  if (showsLines) {
    lines.push(
      '',
      `First difference, at line ${firstDifference.line}:`,
      `  expected: ${side(firstDifference.expected)}`,
      `  actual:   ${side(firstDifference.actual)}`,
      '',
    );
  }
  lines.push(colours.red(`--- ${terminalLine(expected ?? '')}`));
  lines.push(colours.green(`+++ ${terminalLine(actual ?? 'actual')}`));
  if (!showsLines) return lines.join('\n');
  lines.push(...diffLines(diff, colours));
  if (diffIsCut) {
    const whole = expected && actual && ` See all of it: diff -u ${shellWord(expected)} ${shellWord(actual)}`;
    lines.push(terminalLine(`The diff is cut here.${whole ?? ''}`));
  }
  return lines.join('\n');
}

/** How well a run met its limits, which helps in choosing them. */
function marginText(media: FlowResult['media']): string {
  const figures = (media?.measures ?? []).flatMap(({ name, value, limit }) =>
    value === null || limit === undefined
      ? []
      : `${name === 'SNR' ? '' : 'lowest '}${measureText(name, value, limit)}`,
  );
  return figures.length > 0 ? ` (${figures.join(', ')})` : '';
}

/** What became of a pad, without its name, and unescaped. */
export function flowVerdict({ status, message, expectationFile, media }: FlowResult): string {
  switch (status) {
    case 'matched':
      return `matches its expectation${marginText(media)}`;
    case 'mismatched':
      return 'does not match its expectation';
    case 'recorded':
      return message ?? `recorded ${displayPath(expectationFile)}`;
    case 'unchecked':
      return message ?? 'neither compared nor recorded, because the test failed otherwise';
    case 'missing':
    case 'error':
      return message ?? `cannot be compared with ${displayPath(expectationFile)}`;
  }
}

/** Safe to print, and without a final line end. */
export function describeFlow(result: FlowResult, options: DescribeOptions = {}): string {
  const { pad, explanation, expectationFile: expected, actualFile: actual } = result;
  const name = palette(options.colour ?? false).bold(terminalLine(pad));
  const heading = `${name}: ${indent(terminalText(flowVerdict(result))).trimStart()}`;
  if (!explanation) return heading;
  const parts = [describeExplanation(explanation, { expected, actual }, options)];
  if (actual !== undefined && result.media?.examples[0] && !options.brief) {
    const { name: example } = result.media.examples[0];
    const [before, after] = [expected, actual].map((log) =>
      shellWord(displayPath(path.join(mediaFolder(log), example))),
    );
    parts.push(terminalLine(`Open ${before} and ${after}, or compare them with --reporter html.`));
  }
  return `${heading}\n${indent(parts.join('\n'))}`;
}
