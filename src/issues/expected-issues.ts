// `expected-issues`: what a test says will go wrong.
import { asBoolean, asText, optional } from '../syntax/field-values.js';
import { InputError, messageOf, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { Field, Structure } from '../syntax/structure.js';
import { requireKnownId, type Issue } from './issue-log.js';

export interface ExpectedIssue {
  readonly id?: string;
  readonly summary?: string;
  readonly level?: string;
  /** Regular expressions. */
  readonly details?: string;
  readonly detectedOn?: string;
  readonly sometimes: boolean;
  readonly location: Location;
}

const fieldNames = ['issue-id', 'summary', 'level', 'details', 'detected-on', 'sometimes', 'issue-url'];

function asPattern(field: Field): string {
  try {
    return new RegExp(asText(field), 's').source;
  } catch (error) {
    throw new InputError(
      `${field.name} is not a regular expression: ${messageOf(error)}. Escape special characters.`,
      field.location,
    );
  }
}

export function readExpectedIssue(structure: Structure): ExpectedIssue {
  const { location } = structure;
  // A misspelled field would make the entry match more than its author meant.
  const unknown = structure.fields.find(({ name }) => !fieldNames.includes(name));
  if (unknown)
    throw new InputError(
      `An expected issue has no field "${unknown.name}". ${suggestName(unknown.name, fieldNames)}`,
      unknown.location,
    );
  const [id, summary, level] = ['issue-id', 'summary', 'level'].map((name) =>
    optional(structure, name, asText),
  );
  if (id === undefined && summary === undefined) {
    throw new InputError(
      'An expected issue needs an issue-id. "validateflow --print-issue-types" lists them.',
      location,
    );
  }
  if (id !== undefined) requireKnownId(id, location);
  const [details, detectedOn] = ['details', 'detected-on'].map((name) =>
    optional(structure, name, asPattern),
  );
  return {
    id,
    summary,
    level,
    details,
    detectedOn,
    sometimes: optional(structure, 'sometimes', asBoolean) ?? false,
    location,
  };
}

/** Stored patterns may match the words that gst-validate puts around a bus message. */
function wordingsOf({ id, details }: Issue): string[] {
  const kind = /^runtime::(error|warning)-on-bus$/.exec(id)?.[1];
  return kind ? [details, `Got ${kind}: ${details.replace('\n', ' -- Debug message: ')}`] : [details];
}

function describes(expected: ExpectedIssue, issue: Issue): boolean {
  const fits = (pattern: string | undefined, text: string): boolean =>
    pattern === undefined || new RegExp(pattern, 's').test(text);
  return (
    (expected.id === undefined ? expected.summary === issue.summary : expected.id === issue.id) &&
    (expected.level ?? issue.level) === issue.level &&
    wordingsOf(issue).some((details) => fits(expected.details, details)) &&
    fits(expected.detectedOn, issue.detectedOn)
  );
}

export interface IssueMatch {
  readonly issues: readonly (Issue & { readonly expected: boolean })[];
  /** Those that had to happen, and did not. */
  readonly missing: readonly ExpectedIssue[];
}

export function matchExpectedIssues(issues: readonly Issue[], entries: readonly ExpectedIssue[]): IssueMatch {
  const unused = new Set(entries);
  const matched = issues.flatMap((issue) => {
    const fitting = entries.filter((entry) => describes(entry, issue));
    // Each failure of an action needs an entry of its own. One entry covers every repeat of other issues.
    const isCounted = issue.id.startsWith('scenario::') && !fitting.some(({ sometimes }) => sometimes);
    const used = fitting.filter((entry) => unused.has(entry)).slice(0, issue.count);
    for (const entry of used) unused.delete(entry);
    const covered = isCounted ? used.length : fitting.length > 0 ? issue.count : 0;
    return [
      { ...issue, count: covered, expected: true },
      { ...issue, count: issue.count - covered, expected: false },
    ].filter(({ count }) => count > 0);
  });
  return { issues: matched, missing: [...unused].filter(({ sometimes }) => !sometimes) };
}
