// One test, from its file to its outcome.
import { generationMode, generationModes, type GenerationMode } from '../expectations/generation.js';
import { judgeLogs } from '../expectations/judge.js';
import { flowsOutcome, type FlowResult } from '../expectations/settle.js';
import { resolveVariant } from '../expectations/variants.js';
import type { Issue } from '../issues/issue-log.js';
import { issueTypes, mismatchId } from '../issues/issue-types.js';
import { displayPath, shellWord } from '../support/display-path.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { execute, type Execution, type ExecutionOptions, type Verdict } from './execute.js';
import { descriptionLogs, isAboutDescription, judgeDifferences } from './judge-description.js';
import { deviceArguments } from './host-options.js';
import { logsOf, lostFlows, suspectOf } from './judge-flows.js';
import { judgeIssues } from './judge-issues.js';
import type { TestResult } from './outcome.js';
import { testPathOf, type TestSource } from './plan/test-plan.js';

export interface RunTestOptions extends ExecutionOptions {
  /** By default the configs and the CI variable decide. */
  readonly generateExpectations?: GenerationMode;
  /** Prefers the expectations of this variant, and writes only those. By default VALIDATEFLOW_VARIANT. */
  readonly variant?: string;
  /** @internal The test that wrote each expectation so far, in a suite. */
  readonly writers?: Map<string, string | undefined>;
  /** @internal Which repetition this is. */
  readonly round?: number;
}

const optionNames = [
  'generateExpectations',
  'variant',
  'logsDir',
  'timeout',
  'require',
  'checkAllPads',
  'realSinks',
  'host',
  'hostDirs',
  'wrapper',
  'checkLeaks',
  'signal',
];

function asIssue({ pad, explanation }: FlowResult): Issue {
  const [level, summary] = issueTypes[mismatchId];
  const details = explanation?.findings.map(({ message }) => message).join('\n') ?? '';
  return { id: mismatchId, level, summary, details, detectedOn: pad, count: 1 };
}

async function verdictOf(
  source: TestSource,
  { plan, run, breakdown, logsDir }: Execution,
  options: RunTestOptions,
): Promise<Verdict> {
  const { generateExpectations: flag, writers, variant } = options;
  const testFile = testPathOf(source);
  const found = run.completion?.issues ?? run.issues;
  const skipReason = breakdown ? undefined : run.completion?.skipReason;
  if (skipReason !== undefined)
    return { outcome: 'skipped', messages: [...run.messages, { level: 'note', text: skipReason }] };

  const expectedMismatches = plan.expectedIssues.filter(({ id }) => id === mismatchId);
  const issues = judgeIssues(
    found,
    plan.expectedIssues.filter((entry) => entry.id !== mismatchId && !isAboutDescription(entry, plan)),
  );
  const logs = logsOf(run, plan, flag).map((log) => ({ ...log, variant }));
  const ownFolder = source.expectationsDir ?? (testFile && plan.expectationsDir);
  const vanished = breakdown ? [] : lostFlows(plan, logs, flag, ownFolder, variant);
  const holds = issues.holds && vanished.every(({ level }) => level !== 'error');
  const { flows, warnings } = await judgeLogs([...logs, ...descriptionLogs(plan, flag, variant)], {
    logsDir,
    testFile,
    sources: plan.sources,
    recordCommand: testFile
      ? `validateflow run -u${deviceArguments(options)} ${shellWord(displayPath(testFile))}`
      : 'the same command and --generate-expectations enabled',
    fromSuite: writers !== undefined,
    writers,
    round: options.round,
    mustMismatch: plan.expectedIssues.some(
      (entry) => !entry.sometimes && (entry.id === mismatchId || isAboutDescription(entry, plan)),
    ),
    fault: breakdown?.fault ?? (holds ? undefined : 'failed in another way too'),
    cutShort:
      (breakdown !== undefined && !breakdown.hasWholeLogs) ||
      issues.issues.some(
        ({ id, level, expected }) => id.startsWith('runtime::') && level === 'critical' && !expected,
      ),
  });
  if (breakdown)
    return {
      outcome: breakdown.outcome,
      messages: [...run.messages, ...breakdown.messages],
      issues: issues.issues,
      flows,
    };

  const isExpectedKind = ({ status }: FlowResult): boolean =>
    status === 'mismatched' && expectedMismatches.length > 0;
  const mismatches = judgeIssues(flows.filter(isExpectedKind).map(asIssue), expectedMismatches);
  const described = flows[logs.length];
  const differences = judgeDifferences(described && isExpectedKind(described) ? undefined : described, plan);
  const isJudged = (flow: FlowResult): boolean =>
    isExpectedKind(flow) || (flow === described && flow.status === 'mismatched');
  const outcome = flowsOutcome(flows.filter((flow) => !isJudged(flow)));
  return {
    outcome: outcome === 'error' || (holds && mismatches.holds && differences.holds) ? outcome : 'failed',
    messages: [
      ...run.messages,
      ...issues.messages,
      ...mismatches.messages,
      ...differences.messages,
      ...vanished,
      ...warnings,
    ],
    issues: [...issues.issues, ...mismatches.issues, ...differences.issues],
    flows,
    suspect: suspectOf(run.completion?.places ?? [], logs, flows),
  };
}

/** @internal */
export function runSource(source: TestSource, given: RunTestOptions): Promise<TestResult> {
  const options = { ...given, variant: resolveVariant(given.variant) };
  return execute(
    source,
    options,
    (execution) => verdictOf(source, execution, options),
    (plan) => generationMode({ flag: options.generateExpectations, global: plan.generate }),
  );
}

/** Runs a `.validatetest` file in a process of its own. It resolves whatever the outcome is: look at that. */
export async function runTest(file: string, options: RunTestOptions = {}): Promise<TestResult> {
  const { generateExpectations, timeout } = options;
  const unknown = Object.keys(options).find((name) => !optionNames.includes(name));
  if (unknown)
    throw new InputError(`runTest has no option "${unknown}". ${suggestName(unknown, optionNames)}`);
  if (generateExpectations !== undefined && !generationModes.includes(generateExpectations)) {
    throw new InputError(
      `generateExpectations: ${JSON.stringify(generateExpectations)} is not valid. Use one of: ${generationModes.join(', ')}.`,
    );
  }
  if (timeout !== undefined && !(timeout > 0))
    throw new InputError(`timeout: ${timeout} is not valid. Use seconds, above 0.`);
  return runSource({ file }, options);
}
