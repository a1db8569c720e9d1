// One test in words.
import { describeFlow } from '../expectations/describe-flow.js';
import { indent, palette, terminalLine, terminalText, type Palette } from '../expectations/terminal-text.js';
import { isSuccess, type Message, type ReportedIssue, type TestResult } from '../run/outcome.js';
import { displayPath } from '../support/display-path.js';
import { groupBy } from '../support/group-by.js';

export function locationPrefix(location: Message['location']): string {
  return location ? `${terminalLine(displayPath(location.file))}:${location.line}: ` : '';
}

/** Indents all lines but the first, so that no line of a message passes for one of the report. */
const hanging = (text: string): string => indent(terminalText(text.trimEnd())).trimStart();

export function describeMessage({ level, text, location }: Message, colours: Palette): string {
  const style = { error: colours.red, warning: colours.yellow, note: colours.cyan }[level];
  return `${locationPrefix(location)}${style(level)}: ${hanging(text)}`;
}

export function describeIssue(issue: ReportedIssue, colours: Palette): string {
  const { id, level, summary, details, detectedOn, count, expected, location } = issue;
  const style = expected ? colours.dim : level === 'critical' ? colours.red : colours.yellow;
  const where = terminalLine(`${id} on ${detectedOn}${count > 1 ? `, ${count} times` : ''}`);
  const label = style(expected ? `expected ${level}` : level);
  return `${locationPrefix(location)}${label}: ${hanging(`${summary} (${where})\n${details}`.trimEnd())}`;
}

function someOf(names: readonly string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** A fault in a stream shows on every pad that it passes. It is reported once, with the names of those pads. */
export function distinctIssues(issues: readonly ReportedIssue[]): ReportedIssue[] {
  const keyOf = ({ id, level, details, expected, location }: ReportedIssue): string =>
    JSON.stringify([id, level, details, expected, location]);
  return groupBy(issues, keyOf).map((group) => ({
    ...group[0],
    detectedOn: someOf(group.map(({ detectedOn }) => detectedOn)),
    count: group.reduce((sum, { count }) => sum + count, 0),
  }));
}

export function suspectText(suspect: string): string {
  return `The change starts in ${suspect}: its input matched and its output did not.`;
}

function describeFlows({ flows }: TestResult, colour: boolean): string[] {
  const seen = new Set<string>();
  // Matching pads are listed only beside one that did not match, where they help to locate the change.
  const anyMismatch = flows.some(({ status }) => status === 'mismatched');
  const shown = flows.filter(({ status }) => anyMismatch || status !== 'matched');
  return groupBy(shown, (flow) => (flow.status === 'error' && flow.message) || String(shown.indexOf(flow)))
    .map((group) => ({ ...group[0], pad: someOf(group.map(({ pad }) => pad)) }))
    .map((flow) => {
      const findings = flow.explanation?.findings.map(({ message }) => message).join('\n') ?? '';
      const brief = seen.has(findings);
      seen.add(findings);
      return describeFlow(flow, { colour, brief }) + (flow.explanation ? '\n' : '');
    });
}

/**
 * All that a person needs to know about a test, but its name and outcome. Safe to print, and without a
 * final line end. Empty for a pass with nothing to remark.
 */
export function describeResult(result: TestResult, { colour }: { readonly colour: boolean }): string {
  const colours = palette(colour);
  // The issues of a media check repeat the findings that follow.
  const findings = result.flows.flatMap(
    ({ explanation }) => explanation?.findings.map(({ message }) => message) ?? [],
  );
  const withoutRepeats = (issue: ReportedIssue): ReportedIssue => ({
    ...issue,
    details: issue.details
      .split('\n')
      .filter((line) => !findings.includes(line))
      .join('\n'),
  });
  const parts = [
    ...result.messages.map((message) => describeMessage(message, colours)),
    ...distinctIssues(result.issues).map((issue) => describeIssue(withoutRepeats(issue), colours)),
  ];
  if (result.flaky) parts.push(`${colours.yellow('flaky')}: it passed only on attempt ${result.attempts}.`);
  if (result.suspect !== undefined) parts.push(colours.bold(terminalLine(suspectText(result.suspect))));
  parts.push(...describeFlows(result, colour));
  if (!isSuccess(result.outcome) && result.output.trim() !== '') {
    parts.push("The test's process printed:", indent(terminalText(result.output.trimEnd()), '  | '));
  }
  return parts.join('\n').trimEnd();
}
