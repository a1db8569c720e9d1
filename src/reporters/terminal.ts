// The report for people: a line for each test as it ends, then the failures, the counts and what to type.
import { indent, palette, terminalLine, type Palette } from '../expectations/terminal-text.js';
import {
  isSuccess,
  suiteSucceeded,
  type SuiteListener,
  type SuiteResult,
  type TestResult,
} from '../run/outcome.js';
import { groupBy } from '../support/group-by.js';
import { describeMessage, describeResult } from './describe-result.js';
import { isLiveTerminal, wantsColour, type Output } from './output.js';
import { ProgressLine } from './progress-line.js';
import { countsText, formatDuration, nextCommands, platformText, testName } from './summary.js';

const labels = { passed: 'PASS', skipped: 'SKIP', failed: 'FAIL', error: 'ERROR', timeout: 'TIMEOUT' };

function resultLine(result: TestResult, { green, yellow, red, dim }: Palette): string {
  const { outcome, flaky, durationMs } = result;
  const style = !isSuccess(outcome) ? red : outcome === 'passed' && !flaky ? green : yellow;
  const label = style((flaky ? 'FLAKY' : labels[outcome]).padEnd(labels.timeout.length));
  return `${label} ${terminalLine(testName(result))} ${dim(`(${formatDuration(durationMs)})`)}`;
}

function withDetails(result: TestResult, colour: boolean): string {
  const details = describeResult(result, { colour });
  return resultLine(result, palette(colour)) + (details && `\n${indent(details)}`);
}

/** There are several only in a merged report, and then each names its tests. */
function platformLines({ tests }: SuiteResult, { dim }: Palette): string[] {
  const groups = groupBy(tests.filter(platformText), (test) => platformText(test)!);
  return groups.map((group) => {
    const names = groups.length > 1 ? `: ${group.map(testName).join(', ')}` : '';
    return dim(terminalLine(`Ran on ${platformText(group[0])}${names}`));
  });
}

function ending(suite: SuiteResult, colour: boolean): string {
  const colours = palette(colour);
  const failures = suite.tests.filter(({ outcome }) => !isSuccess(outcome));
  const commands = nextCommands(suite);
  const width = Math.max(0, ...commands.map(({ purpose }) => purpose.length)) + 1;
  const counts = (suiteSucceeded(suite) ? colours.green : colours.red)(countsText(suite));
  const total = `${colours.bold(counts)} in ${formatDuration(suite.durationMs)}`;
  const paragraphs = [
    failures.length > 0 ? colours.bold('Failures') : '',
    ...failures.map((failure) => withDetails(failure, colour)),
    suite.messages.map((message) => describeMessage(message, colours)).join('\n'),
    [
      ...platformLines(suite, colours),
      suite.interrupted ? `Interrupted: ${total}` : total,
      ...commands.map(
        ({ purpose, command }) => `  ${`${purpose}:`.padEnd(width)} ${colours.cyan(terminalLine(command))}`,
      ),
    ].join('\n'),
  ];
  return `\n${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

export function terminalReporter(output: Output): SuiteListener {
  const colour = wantsColour(output);
  const progress = isLiveTerminal(output) ? new ProgressLine(output, palette(colour)) : undefined;
  return {
    suiteStarted: (testCount) => progress?.begin(testCount),
    testStarted: (file) => progress?.started(file),
    testFinished(result) {
      progress?.erase();
      const text = isSuccess(result.outcome)
        ? withDetails(result, colour)
        : resultLine(result, palette(colour));
      output.write(`${text}\n`);
      progress?.finished(result);
    },
    suiteFinished(suite) {
      progress?.end();
      output.write(ending(suite, colour));
    },
  };
}
