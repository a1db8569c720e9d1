// Says how two `.media_info` files differ, in the form that logs are explained in.
import { clippedPair } from '../explain/wording.js';
import type { Explanation } from '../explanation.js';
import type { LogSource } from '../log-lines.js';
import { compareDescriptions } from './compare-descriptions.js';
import { readDescription } from './read-description.js';

const maxLineLength = 400;

/** Undefined when they match. The diff leaves out lines that differ to no effect, such as those with the URI. */
export function explainDescriptions(expected: LogSource, actual: LogSource): Explanation | undefined {
  const [stored, fresh] = [readDescription(expected), readDescription(actual)];
  const differences = compareDescriptions(stored, fresh);
  const hunks = differences.flatMap(({ line, quote }) => {
    if (!quote) return [];
    const [before = '', after = ''] = [
      stored.lines[(quote.expected ?? 0) - 1]?.trim(),
      fresh.lines[(quote.actual ?? 0) - 1]?.trim(),
    ];
    const [from, to] = clippedPair(before, after, maxLineLength);
    const heading = `@@ -${quote.expected ?? `${line},0`} +${quote.actual ?? `${line},0`} @@\n`;
    return {
      line: quote.expected ?? line,
      from,
      to,
      text: heading + (from && `-${from}\n`) + (to && `+${to}\n`),
    };
  });
  const [first] = hunks;
  if (!first) return undefined;
  return {
    firstDifference: { line: first.line, expected: first.from || null, actual: first.to || null },
    findings: differences.map(({ kind, message, line }) => ({ kind, message, line })),
    diff: [...new Set(hunks.map(({ text }) => text))].join(''),
    diffIsCut: false,
  };
}
