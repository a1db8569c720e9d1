// GitHub Actions: the plain report for the job's log, then an annotation for each thing to look at.
import path from 'node:path';
import { describeFlow } from '../expectations/describe-flow.js';
import { terminalText } from '../expectations/terminal-text.js';
import { isSuccess, type Message, type SuiteListener, type TestResult } from '../run/outcome.js';
import { displayPath, isInside } from '../support/display-path.js';
import { splitTestName } from '../support/suite-names.js';
import { describeResult } from './describe-result.js';
import type { Output } from './output.js';
import { testName } from './summary.js';
import { terminalReporter } from './terminal.js';

const commands = { error: 'error', warning: 'warning', note: 'notice' };

/** GitHub places annotations by their path from the repository's root, wherever the step runs. */
function repositoryPath(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  return root && isInside(root, file) ? path.relative(root, file) : displayPath(file);
}

function annotation(title: string, { level, text, location }: Message): string {
  const data = (value: string): string => terminalText(value).replace(/[%\n]/g, encodeURIComponent);
  const property = (value: string): string => data(value).replace(/[:,]/g, encodeURIComponent);
  const place = location ? `file=${property(repositoryPath(location.file))},line=${location.line},` : '';
  return `::${commands[level]} ${place}title=${property(title)}::${data(text)}\n`;
}

function remarksOn(result: TestResult): Message[] {
  const start = { file: splitTestName(result.file).file, line: 1 };
  if (isSuccess(result.outcome)) {
    const warnings = result.messages.filter(({ level }) => level === 'warning');
    if (result.flaky)
      warnings.push({ level: 'warning', text: `Flaky: it passed on attempt ${result.attempts}.` });
    return warnings.map((warning) => ({ ...warning, location: warning.location ?? start }));
  }
  const location = result.messages.find((message) => message.level === 'error')?.location ?? start;
  const text = describeResult(result, { colour: false }) || result.outcome;
  // GitHub shows ten errors for a step, so only the pad furthest upstream gets one of its own.
  const flow = result.flows.find(({ explanation }) => explanation);
  const remarks: Message[] = [{ level: 'error', text, location }];
  if (flow?.explanation) {
    const place = { file: flow.expectationFile, line: flow.explanation.firstDifference.line };
    remarks.push({ level: 'error', text: describeFlow(flow, { brief: true }), location: place });
  }
  return remarks;
}

export function githubReporter(output: Output): SuiteListener {
  const log = terminalReporter({ write: (text) => output.write(text) });
  // The runner obeys commands anywhere in a log, also in what a test printed, until it sees this word.
  const resume = crypto.randomUUID();
  return {
    ...log,
    suiteStarted: () => output.write(`::stop-commands::${resume}\n`),
    suiteFinished(suite) {
      log.suiteFinished?.(suite);
      output.write(`::${resume}::\n`);
      for (const test of suite.tests) {
        for (const remark of remarksOn(test)) output.write(annotation(testName(test), remark));
      }
      for (const message of suite.messages) output.write(annotation('validateflow', message));
    },
  };
}
