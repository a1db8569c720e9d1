// What gst-validate's command line prints about its one test.
import { describeResult } from '../src/reporters/describe-result.js';
import { terminalLine, wantsColour } from '../src/reporters/output.js';
import { tapReporter } from '../src/reporters/tap.js';
import { isSuccess, type TestResult } from '../src/run/outcome.js';

export interface SingleTestReport {
  /** Passes on what the test itself prints. */
  readonly onOutput: (output: string, stream: 'stdout' | 'stderr') => void;
  readonly onResult: (result: TestResult, exitCode: number) => void;
}

/** gst-tester looks for the SKIP line in this output, so other lines must not look like TAP. */
export const gstValidateReport: SingleTestReport = {
  onOutput: (output, stream) => void process[stream].write(output),
  onResult(result, exitCode) {
    const { outcome, flows, messages } = result;
    const details = describeResult(result, { colour: wantsColour(process.stdout) });
    if (details) console.log(details.replace(/^(?=.)/gm, '  '));
    if (outcome === 'skipped') {
      const pads = flows.filter(({ status }) => status === 'recorded').map(({ pad }) => pad);
      const reason =
        pads.length > 0 ? `wrote expectation files for ${pads.join(', ')}.` : messages.at(-1)?.text;
      console.log(terminalLine(`ok 1 # SKIP ${reason}`));
    }
    console.log(`\n=======> Test ${isSuccess(outcome) ? 'PASSED' : 'FAILED'} (Return value: ${exitCode})`);
  },
};

/** For meson, which reads all of standard output as TAP, and takes a run with no `ok` line for a skipped one. */
export const gstTesterReport: SingleTestReport = {
  onOutput: (output) => void process.stderr.write(output),
  onResult(result) {
    const reporter = tapReporter(process.stdout);
    const { durationMs } = result;
    reporter.suiteStarted?.(1);
    reporter.testFinished?.(result);
    reporter.suiteFinished?.({ tests: [result], notRun: [], interrupted: false, messages: [], durationMs });
  },
};
