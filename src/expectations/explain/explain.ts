import { firstDifference } from '../compare.js';
import type { Explanation } from '../explanation.js';
import { readable, type LogSource } from '../log-lines.js';

/** Undefined when the logs match. */
export function explainLogs(expected: LogSource, actual: LogSource): Explanation | undefined {
  const first = firstDifference(expected, actual);
  if (!first) return undefined;
  const { line } = first;
  const [before, after] = [first.expected, first.actual].map((text) =>
    text === undefined ? null : readable(text),
  );
  return {
    firstDifference: { line, expected: before ?? null, actual: after ?? null },
    findings: [{ kind: 'line', message: `line ${line} differs`, line }],
    diff: `@@ -${line} +${line} @@\n-${before ?? ''}\n+${after ?? ''}\n`,
    diffIsCut: true,
  };
}
