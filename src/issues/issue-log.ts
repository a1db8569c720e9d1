// Collects the issues of one test. A repeated issue is kept once, with a count.
import { asChoice, asText, optional } from '../syntax/field-values.js';
import { InputError, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { Structure } from '../syntax/structure.js';
import {
  issueLevels,
  issueTypes,
  isStreamIssue,
  knownIssueIds,
  undetectedIssueIds,
  type IssueId,
  type IssueLevel,
} from './issue-types.js';

export interface Issue {
  readonly id: IssueId;
  readonly level: IssueLevel;
  readonly summary: string;
  readonly details: string;
  readonly detectedOn: string;
  readonly location?: Location;
  count: number;
}

/** The element that an issue was found on, or whose pad it was. */
export interface Origin {
  readonly name: string;
  readonly factoryName: string | undefined;
  readonly classification: readonly string[];
}

export interface Sighting {
  readonly detectedOn: string;
  readonly details: string;
  readonly location?: Location;
  readonly origin?: Origin;
}

/** A `change-severity` override. */
export interface SeverityChange {
  readonly id: string;
  readonly level: IssueLevel | 'ignore';
  readonly elementName?: string;
  readonly factoryName?: string;
  readonly classification?: string;
}

export function requireKnownId(id: string, location: Location): void {
  if (!knownIssueIds.includes(id))
    throw new InputError(`There is no issue "${id}". ${suggestName(id, knownIssueIds)}`, location);
}

export function readSeverityChange(config: Structure): SeverityChange {
  const text = (name: string): string | undefined => optional(config, name, asText);
  const id = text('issue-id');
  const level = optional(config, 'new-severity', (field) => asChoice(field, [...issueLevels, 'ignore']));
  if (id === undefined || level === undefined)
    throw new InputError(`${config.name} needs issue-id and new-severity.`, config.location);
  requireKnownId(id, config.location);
  if (level === 'critical' && undetectedIssueIds.includes(id)) {
    throw new InputError(
      `validateflow does not detect ${id}, so making it critical would check nothing. Remove this config, or run the test with gst-validate.`,
      config.location,
    );
  }
  return {
    id,
    level,
    elementName: text('element-name'),
    factoryName: text('element-factory-name'),
    classification: text('element-classification'),
  };
}

/** Whoever raises the level of a check on pads means it for all of them. */
export function raisesStreamIssue({ id, level }: SeverityChange): boolean {
  if (level === 'ignore' || !isStreamIssue(id)) return false;
  const [usualLevel] = issueTypes[id as IssueId];
  return usualLevel === 'ignore' || issueLevels.indexOf(level) < issueLevels.indexOf(usualLevel);
}

function applies(
  { elementName, factoryName, classification }: SeverityChange,
  origin: Origin | undefined,
): boolean {
  return (
    (elementName === undefined || elementName === origin?.name) &&
    (factoryName === undefined || factoryName === origin?.factoryName) &&
    (classification?.split('/').every((part) => origin?.classification.includes(part)) ?? true)
  );
}

/** Past this, issues that differ only in their words are counted as one. */
const mostDistinct = 200;

export class IssueLog {
  private readonly issues = new Map<string, Issue>();

  constructor(
    private readonly changes: readonly SeverityChange[],
    private readonly onNew: (issue: Issue) => void = () => {},
  ) {}

  get all(): Issue[] {
    return [...this.issues.values()];
  }

  report(id: IssueId, { detectedOn, details, location, origin }: Sighting): void {
    // The details of a stream issue name the buffer, so they differ each time.
    const differsInWords =
      /^(scenario|g-log|runtime|validateflow)::/.test(id) && this.issues.size < mostDistinct;
    const words = differsInWords ? details.replace(/0x[0-9a-f]{9,}/g, '') : '';
    const key = `${id} ${detectedOn} ${location?.line} ${words}`;
    const known = this.issues.get(key);
    if (known) {
      known.count++;
      return;
    }
    const [usualLevel, summary] = issueTypes[id];
    const level =
      this.changes.findLast((change) => change.id === id && applies(change, origin))?.level ?? usualLevel;
    if (level === 'ignore') return;
    const issue = { id, level, summary, details, detectedOn, location, count: 1 };
    this.issues.set(key, issue);
    this.onNew(issue);
  }
}
