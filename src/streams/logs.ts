// Any two logs, from test files or from flows, for code that works with logs itself.
import { firstDifference } from '../expectations/compare.js';
import { explainLogs as explainSources } from '../expectations/explain/explain.js';
import { parseLogLine, type LogRecord } from '../expectations/explain/log-record.js';
import { rereadableLog } from '../expectations/explain/rereadable-log.js';
import type { Explanation } from '../expectations/explanation.js';
import { logLines, readable, type LogSource } from '../expectations/log-lines.js';
import { invalidArgument, pathOption } from './tap-options.js';

/** The text of a log, or its file. */
export type Log = { readonly text: string } | { readonly file: string | URL };

function sourceOf(name: string, log: Log): LogSource {
  const { text, file } = (log ?? {}) as { text?: unknown; file?: string | URL };
  if (typeof text === 'string' && file === undefined) return { bytes: Buffer.from(text), name };
  if (text === undefined && file !== undefined) return rereadableLog(pathOption(`${name}.file`, file));
  throw invalidArgument(name, log, 'either { text } or { file }');
}

/** One record for each line, read as they are asked for. */
export function parseLog(log: Log): IterableIterator<LogRecord> {
  return recordsOf(sourceOf('log', log));
}

function* recordsOf(source: LogSource): IterableIterator<LogRecord> {
  for (const line of logLines(source)) yield parseLogLine(readable(line));
}

/** The verdict that a test would give. */
export function logsMatch(expected: Log, actual: Log): boolean {
  return firstDifference(sourceOf('expected', expected), sourceOf('actual', actual)) === undefined;
}

/** What changed between two logs. Undefined when they match. */
export function explainLogs(expected: Log, actual: Log): Explanation | undefined {
  return explainSources(sourceOf('expected', expected), sourceOf('actual', actual));
}
