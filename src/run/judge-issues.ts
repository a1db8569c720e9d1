// The issues of a run, set against those that its test expects.
import { matchExpectedIssues, type ExpectedIssue } from '../issues/expected-issues.js';
import type { Issue } from '../issues/issue-log.js';
import { lenientIssueIds, undetectedIssueIds } from '../issues/issue-types.js';
import type { Message, ReportedIssue } from './outcome.js';

export interface IssueVerdict {
  readonly issues: readonly ReportedIssue[];
  readonly messages: readonly Message[];
  readonly holds: boolean;
}

export function judgeIssues(found: readonly Issue[], expected: readonly ExpectedIssue[]): IssueVerdict {
  const isUndetected = ({ id }: ExpectedIssue): boolean =>
    id !== undefined && undetectedIssueIds.includes(id);
  const { issues, missing } = matchExpectedIssues(
    found,
    expected.filter((entry) => !isUndetected(entry)),
  );
  const messages: Message[] = [
    ...expected.filter(isUndetected).map(({ id, location }): Message => ({
      level: 'note',
      text: `validateflow does not detect ${id}, so this expected issue is not checked.`,
      location,
    })),
    ...missing.map(({ id, summary, details, location }): Message => {
      const what = `${id ?? `"${summary}"`}${details === undefined ? '' : ` with details /${details}/`}`;
      if (lenientIssueIds.includes(id ?? '')) {
        const text = `The expected issue ${what} was not found. It may be gone, or be a case that only gst-validate reports. Remove it, or add sometimes=true.`;
        return { level: 'warning', text, location };
      }
      return {
        level: 'error',
        text: `The expected issue ${what} did not happen. Remove it, or add sometimes=true.`,
        location,
      };
    }),
  ];
  return {
    issues,
    messages,
    holds:
      messages.every(({ level }) => level !== 'error') &&
      issues.every((issue) => issue.expected || issue.level !== 'critical'),
  };
}
