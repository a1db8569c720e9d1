// Says how two logs differ. Whether they differ is decided by `firstDifference` alone.
import { firstDifference, type FirstDifference } from '../compare.js';
import type { Comparison } from '../comparison.js';
import type { Explanation, Finding } from '../explanation.js';
import { legible, type LogSource } from '../log-lines.js';
import { alignLogs } from './align.js';
import type { Step } from './entry.js';
import { DiffExcerpt } from './excerpt.js';
import { FindingsCollector } from './findings.js';
import { clippedPair, counted } from './wording.js';

const maxFindings = 8;
/** Explaining stops after this many differences. More would add no new finding, and would hold up the run. */
const maxDifferences = 2_000_000;
const maxLineLength = 1000;

function readableDifference({ line, expected, actual }: FirstDifference): Explanation['firstDifference'] {
  const [before, after] = clippedPair(legible(expected ?? ''), legible(actual ?? ''), maxLineLength);
  return {
    line,
    expected: expected === undefined ? null : before,
    actual: actual === undefined ? null : after,
  };
}

function fewFindings(findings: Finding[], line: number): Finding[] {
  // Such as a time that is spelled in another way.
  if (findings.length === 0) return [{ kind: 'line', message: `line ${line} differs`, line }];
  if (findings.length <= maxFindings) return findings;
  const rest = findings.slice(maxFindings - 1);
  const from = rest[0]!.line;
  const more = {
    kind: 'more',
    message: `and ${counted(rest.length, 'more change')}, from line ${from}`,
    line: from,
  };
  return [...findings.slice(0, maxFindings - 1), more];
}

function withPaddingHint(findings: Finding[]): Finding[] {
  const about = findings.find(({ kind }) => kind === 'content' || kind === 'stream-content');
  const hint =
    'the frames have padding, which may differ while the picture does not: try checksum-content=visible';
  return findings.map((finding) =>
    finding === about ? { ...finding, message: `${finding.message}; ${hint}` } : finding,
  );
}

/** Undefined when the logs match. */
export function explainLogs(
  expected: LogSource,
  actual: LogSource,
  comparison: Comparison = {},
): Explanation | undefined {
  const first = firstDifference(expected, actual, comparison);
  if (!first) return undefined;
  const collector = new FindingsCollector(comparison.missed);
  const excerpt = new DiffExcerpt();
  let differences = 0;
  const visit = (step: Step): void => {
    if (step.kind !== 'same') differences++;
    if (differences <= maxDifferences) collector.add(step);
    excerpt.add(step);
  };
  alignLogs(expected, actual, visit, () => differences > maxDifferences, comparison);
  const findings = fewFindings(
    comparison.hasPadding ? withPaddingHint(collector.findings()) : collector.findings(),
    first.line,
  );
  if (differences > maxDifferences) {
    const line = collector.nextLine;
    findings.push({ kind: 'more', message: `and more: the counts above stop before line ${line}`, line });
  }
  return {
    firstDifference: readableDifference(first),
    findings,
    diff: excerpt.finish(),
    diffIsCut: excerpt.isCut,
  };
}
