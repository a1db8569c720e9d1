// TAP version 13, which prove, meson and the Node tools all read.
import { indent, terminalLine, terminalText } from '../expectations/terminal-text.js';
import { isSuccess, type SuiteListener, type TestResult } from '../run/outcome.js';
import { describeResult } from './describe-result.js';
import type { Output } from './output.js';
import { headline, platformText, testName } from './summary.js';

/** `# TODO` in a name would turn a failure into a pass. TAP's own escape, `\#`, means nothing to meson. */
const description = (text: string): string =>
  terminalLine(text).replaceAll('\\', '\\\\').replaceAll('#', '\\x23');
const comment = (text: string): string => `${indent(terminalText(text), '# ')}\n`;

function testPoint(result: TestResult, number: number): string {
  const { outcome } = result;
  const point = `${number} - ${description(testName(result))}`;
  const details = describeResult(result, { colour: false });
  if (outcome === 'skipped') return `ok ${point} # SKIP ${description(headline(result))}\n`;
  if (isSuccess(outcome)) return `ok ${point}\n${details && comment(details)}`;
  // Some readers take any line that starts like TAP for TAP, so free text goes in comments.
  const yaml = [
    '---',
    `outcome: ${outcome}`,
    `message: ${JSON.stringify(terminalLine(headline(result)))}`,
    '...',
  ];
  return `not ok ${point}\n${indent(yaml.join('\n'))}\n${details && comment(details)}`;
}

export function tapReporter(output: Output): SuiteListener {
  let count = 0;
  let lastPlatform: string | undefined;
  return {
    suiteStarted() {
      count = 0;
      lastPlatform = undefined;
      output.write('TAP version 13\n');
    },
    testFinished(result) {
      const platform = platformText(result) ?? lastPlatform;
      if (platform !== lastPlatform) output.write(comment(`On ${(lastPlatform = platform)}`));
      output.write(testPoint(result, ++count));
    },
    suiteFinished({ notRun, messages }) {
      for (const file of notRun) output.write(`not ok ${++count} - ${description(file)} (not run)\n`);
      for (const { level, text } of messages) {
        if (level === 'error') output.write(`not ok ${++count} - the run as a whole\n`);
        output.write(comment(`${level}: ${text}`));
      }
      output.write(`1..${count}\n`);
    },
  };
}
