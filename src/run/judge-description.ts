// The description that a media check makes goes to the judge as one more log. Its findings are issues too.
import { existsSync } from 'node:fs';
import type { FinishedLog } from '../expectations/finished-log.js';
import { generationMode, type GenerationMode } from '../expectations/generation.js';
import { subjectOf, subjects } from '../expectations/media-info/difference.js';
import type { FlowResult } from '../expectations/settle.js';
import type { ExpectedIssue } from '../issues/expected-issues.js';
import { IssueLog } from '../issues/issue-log.js';
import { judgeIssues, type IssueVerdict } from './judge-issues.js';
import type { TestPlan } from './plan/test-plan.js';

const name = 'media-info';

const idOf = <Subject extends string>(subject: Subject): `file-checking::${Subject}-incorrect` =>
  `file-checking::${subject}-incorrect`;

/** Whether only comparing the description can bring this issue about. */
export function isAboutDescription({ id }: ExpectedIssue, { description }: TestPlan): boolean {
  return description !== undefined && subjects.some((subject) => idOf(subject) === id);
}

/** None if the test makes no description, or did not get that far. */
export function descriptionLogs(
  plan: TestPlan,
  flag: GenerationMode | undefined,
  variant: string | undefined,
): FinishedLog[] {
  if (!plan.description || !existsSync(plan.description.recording)) return [];
  const { recording: file, expectationFile, actualResultsDir } = plan.description;
  const mode = generationMode({ flag, global: plan.generate });
  const places = { expectationFile, expectationsDir: plan.expectationsDir, actualResultsDir };
  return [{ pad: name, file, options: {}, summary: undefined, mode, variant, ...places }];
}

/** Each difference fails the test, whatever the level of its issue, unless the test expects or excuses that. */
export function judgeDifferences(flow: FlowResult | undefined, plan: TestPlan): IssueVerdict {
  const log = new IssueLog(plan.severityChanges);
  for (const subject of subjects) {
    const findings = flow?.explanation?.findings.filter((finding) => subjectOf(finding) === subject) ?? [];
    if (findings.length === 0) continue;
    log.report(idOf(subject), {
      detectedOn: name,
      details: findings.map(({ message }) => message).join('\n'),
    });
  }
  const verdict = judgeIssues(
    log.all,
    plan.expectedIssues.filter((entry) => isAboutDescription(entry, plan)),
  );
  const isExcused = verdict.issues.every(
    ({ id, expected }) => expected || plan.severityChanges.some((change) => change.id === id),
  );
  return { ...verdict, holds: verdict.holds && isExcused };
}
