// Results to report, made by hand so that every outcome is among them.
import { createReporter } from '../../src/reporters/create-reporter.js';
import { buffers, explain, stream } from '../expectations/explain/logs.js';

/** Means something to a terminal, to XML, to TAP or to GitHub's runner. */
export const hostile =
  '</failure>]]><b a="&">\x1b[2J\x07\x00\x9b\r\u202e # TODO %0A,:\nok 99\n::error::forged\nBail out!';

export const result = (file, outcome, fields = {}) => ({
  ...{ file, outcome, durationMs: 12, flows: [], issues: [], messages: [] },
  ...{ output: '', attempts: 1, flaky: false, ...fields },
});

export const mismatch = (pad, expected = stream(buffers(9)), actual = expected.toSpliced(5, 1)) => ({
  pad,
  status: 'mismatched',
  expectationFile: 'flows/expected',
  actualFile: 'logs/actual',
  explanation: explain(expected, actual),
});

export const suite = (tests, fields = {}) => ({
  ...{ tests, notRun: [], interrupted: false, messages: [], durationMs: 1500, ...fields },
});

export const everyOutcome = suite([
  result('failed.validatetest', 'failed', { flows: [mismatch('sink:sink')], suspect: 'filter' }),
  result('passed.validatetest', 'passed'),
  result('new.validatetest', 'skipped', {
    flows: [{ pad: 'a:src', status: 'recorded', expectationFile: 'new' }],
  }),
  result('error.validatetest', 'error', {
    messages: [
      { level: 'error', text: 'Unknown action.', location: { file: 'error.validatetest', line: 3 } },
    ],
  }),
  result('hung.validatetest', 'timeout', { messages: [{ level: 'error', text: 'It took too long.' }] }),
  result('flaky.validatetest', 'passed', { flaky: true, attempts: 2 }),
]);

const hostileLine = hostile.replaceAll('\n', ' ');
export const hostileSuite = suite(
  [
    result(hostile, 'failed', {
      flows: [mismatch(hostile, [`CHECKPOINT: ${hostileLine}`], [`CHECKPOINT: other ${hostileLine}`])],
      messages: [{ level: 'error', text: hostile, location: { file: hostile, line: 1 } }],
      issues: [
        { id: hostile, level: 'critical', summary: hostile, details: hostile, detectedOn: hostile, count: 1 },
      ],
      suspect: hostile,
      output: hostile,
    }),
  ],
  { messages: [{ level: 'warning', text: hostile }] },
);

/** What a reporter writes over a whole run. */
export function report(name, { tests, ...rest }, output = {}) {
  let text = '';
  const listener = createReporter(name, { ...output, write: (part) => (text += part) });
  listener.suiteStarted?.(tests.length);
  for (const test of tests) {
    listener.testStarted?.(test.file);
    listener.testFinished?.(test);
  }
  listener.suiteFinished?.({ tests, ...rest });
  return text;
}
