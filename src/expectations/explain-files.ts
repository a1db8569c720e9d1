import type { Comparison } from './comparison.js';
import { explainLogs } from './explain/explain.js';
import type { Explanation } from './explanation.js';
import type { LogSource } from './log-lines.js';
import { explainDescriptions } from './media-info/explain-descriptions.js';
import { isDescription } from './media-info/read-description.js';

/** How two logs, or two media descriptions, differ. Undefined when they match. */
export function explainFiles(
  expected: LogSource,
  actual: LogSource,
  comparison?: Comparison,
): Explanation | undefined {
  return isDescription(actual)
    ? explainDescriptions(expected, actual)
    : explainLogs(expected, actual, comparison);
}
