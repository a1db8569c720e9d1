// The short wordings that all reporters share. Nothing here is escaped: each format does that itself.
import { flowVerdict } from '../expectations/describe-flow.js';
import { isSuccess, outcomes, type Outcome, type SuiteResult, type TestResult } from '../run/outcome.js';
import { shellWord } from '../support/display-path.js';

export function testName({ file, repetition }: TestResult): string {
  return repetition === undefined ? file : `${file} (run ${repetition})`;
}

export function formatDuration(milliseconds: number): string {
  return milliseconds < 999.5 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** Such as `GStreamer 1.22.0, Linux aarch64`. */
export function platformText({ platform }: TestResult): string | undefined {
  return platform && `GStreamer ${platform.gstreamer}, ${platform.system} ${platform.architecture}`;
}

export function countOutcome(tests: readonly TestResult[], outcome: Outcome): number {
  return tests.filter((test) => test.outcome === outcome).length;
}

/** Such as `3 passed, 1 failed (1 flaky)`. */
export function countsText({ tests, notRun }: SuiteResult): string {
  const counts = outcomes.flatMap((outcome) => {
    const count = countOutcome(tests, outcome);
    const word = { error: count === 1 ? 'error' : 'errors', timeout: 'timed out' }[outcome as string];
    return count > 0 ? `${count} ${word ?? outcome}` : [];
  });
  if (notRun.length > 0) counts.push(`${notRun.length} not run`);
  const flaky = tests.filter((test) => test.flaky).length;
  return (counts.join(', ') || 'no tests') + (flaky > 0 ? ` (${flaky} flaky)` : '');
}

/** The main reason for an outcome other than `passed`, on one line. */
export function headline({ outcome, messages, issues, flows }: TestResult): string {
  const critical = issues.find(({ level, expected }) => level === 'critical' && !expected);
  const flow =
    flows.find(({ status }) => ['mismatched', 'missing', 'error'].includes(status)) ??
    flows.find(({ status }) => status === 'recorded');
  const reason =
    messages.find(({ level }) => level === 'error')?.text ??
    (critical && `${critical.id}: ${critical.summary}`) ??
    (flow && `${flow.pad}: ${flow.explanation?.findings[0]?.message ?? flowVerdict(flow)}`) ??
    messages[0]?.text ??
    outcome;
  return reason.split('\n', 1)[0] ?? '';
}

export function logsDirArgument(logsDir: string | undefined): string {
  return logsDir === undefined ? '' : ` --logs-dir ${shellWord(logsDir)}`;
}

const maxFilesInCommand = 5;

/** What to type after a run, each with its purpose. */
export function nextCommands({
  tests,
  logsDirOption,
  deviceArguments = '',
}: SuiteResult): { purpose: string; command: string }[] {
  const logsDir = logsDirArgument(logsDirOption);
  const filesOf = (chosen: (test: TestResult) => boolean): string[] => [
    ...new Set(tests.filter(chosen).map(({ file }) => shellWord(file.startsWith('-') ? `./${file}` : file))),
  ];
  const hasFlow = (status: string) => (test: TestResult) => test.flows.some((flow) => flow.status === status);
  const commands = [];
  if (tests.some(hasFlow('mismatched'))) {
    commands.push(
      { purpose: 'Go through the changes', command: `validateflow review${logsDir}` },
      { purpose: 'Accept all of them', command: `validateflow accept${logsDir}` },
    );
  }
  const onFiles = (purpose: string, command: string, files: string[]): void => {
    if (files.length === 0) return;
    const some = files.length > maxFilesInCommand ? ` (the first ${maxFilesInCommand})` : '';
    const shown = files.slice(0, maxFilesInCommand).join(' ');
    commands.push({ purpose: purpose + some, command: `validateflow ${command}${deviceArguments} ${shown}` });
  };
  const failed = filesOf(({ outcome }) => !isSuccess(outcome));
  const flaky = filesOf((test) => test.flaky);
  onFiles('Run the failures again', `run${logsDir}`, failed);
  onFiles('Find out what varies', 'stabilize', flaky);
  onFiles('Check against the new expectations', `run${logsDir}`, filesOf(hasFlow('recorded')));
  return commands;
}
