// The verdict on two logs.
import { isUtf8 } from 'node:buffer';
import { legacyCodePage } from '../syntax/decode-text.js';
import { InputError } from '../support/input-error.js';
import { actualLines, expectedLines, lineMatcher, type Comparison } from './comparison.js';
import { logLines, readBlocks, sourceName, type LogSource } from './log-lines.js';

export interface FirstDifference {
  /** Counted from 1. */
  readonly line: number;
  /** Byte strings; undefined where that log has ended. */
  readonly expected: string | undefined;
  readonly actual: string | undefined;
}

/** Walks two sequences together, and returns the first pair that differs. */
function firstUnequal<T>(
  left: Generator<T, void>,
  right: Generator<T, void>,
  equal: (left: T, right: T) => boolean,
): [index: number, left: T | undefined, right: T | undefined] | undefined {
  try {
    for (let index = 0; ; index++) {
      const a = left.next().value as T | undefined;
      const b = right.next().value as T | undefined;
      if (a === undefined && b === undefined) return undefined;
      if (a === undefined || b === undefined || !equal(a, b)) return [index, a, b];
    }
  } finally {
    left.return();
    right.return();
  }
}

export function sameBytes(expected: LogSource, actual: LogSource): boolean {
  const size = 256 * 1024;
  return !firstUnequal(readBlocks(expected, size), readBlocks(actual, size), (a, b) => a.equals(b));
}

/** Raw content may be any bytes. Every other line was written as UTF-8. */
function isInLegacyCodePage(line = ''): boolean {
  return !line.startsWith('buffer: content=') && !isUtf8(Buffer.from(line, 'latin1'));
}

/** Undefined when the logs match. Lines are only looked at when the bytes differ. */
export function firstDifference(
  expected: LogSource,
  actual: LogSource,
  comparison: Comparison = {},
): FirstDifference | undefined {
  if (sameBytes(expected, actual)) return undefined;
  const unequal = firstUnequal(
    expectedLines(expected, comparison),
    actualLines(actual, comparison),
    lineMatcher(comparison),
  );
  if (!unequal) return undefined;
  const line = unequal[0] + 1;
  if (isInLegacyCodePage(unequal[1]))
    throw new InputError(legacyCodePage, { file: sourceName(expected), line });
  if (line === 1 && /\r(event |buffer: )/.test(unequal[1] ?? '') && !unequal[2]?.includes('\r')) {
    const cause = 'The lines of this file end in a bare carriage return. Save it with LF or CRLF line ends.';
    throw new InputError(cause, { file: sourceName(expected), line });
  }
  return { line, expected: unequal[1], actual: unequal[2] };
}

export function isEmptyLog(source: LogSource): boolean {
  const lines = logLines(source);
  const { done } = lines.next();
  lines.return();
  return done === true;
}
