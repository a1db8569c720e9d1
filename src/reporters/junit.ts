// JUnit XML, in the form that Jenkins and GitLab read.
import type { SuiteListener, SuiteResult, TestResult } from '../run/outcome.js';
import { splitTestName } from '../support/suite-names.js';
import { describeResult } from './describe-result.js';
import { markup, type Markup } from './markup.js';
import type { Output } from './output.js';
import { countOutcome, headline, testName } from './summary.js';

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

function verdict(result: TestResult): Markup | false {
  const details = describeResult(result, { colour: false });
  const { outcome } = result;
  if (outcome === 'passed') return details !== '' && markup`<system-out>${details}</system-out>`;
  if (outcome === 'skipped') return markup`<skipped message="${headline(result)}"/>`;
  const tag = outcome === 'failed' ? 'failure' : 'error';
  return markup`<${tag} type="${outcome}" message="${headline(result)}">${details}</${tag}>`;
}

function properties({ platform }: TestResult): Markup | false {
  if (!platform) return false;
  const names = ['gstreamer', 'system', 'architecture'] as const;
  return markup`<properties>${names.map((name) => markup`<property name="${name}" value="${platform[name]}"/>`)}</properties>`;
}

function testCase(name: string, file: string | undefined, durationMs: number, body: Markup | false): Markup {
  const fileAttribute = file !== undefined && markup` file="${splitTestName(file).file}"`;
  const attributes = markup`classname="validateflow" name="${name}"${fileAttribute} time="${seconds(durationMs)}"`;
  return markup`    <testcase ${attributes}>${body}</testcase>\n`;
}

function document({ tests, notRun, messages, durationMs }: SuiteResult): Markup {
  // A reader that sees only this file must not take an unfinished or failed run for a success.
  const runErrors = messages.filter(({ level }) => level === 'error').map(({ text }) => text);
  const error = (type: string, message: string): Markup =>
    markup`<error type="${type}" message="${message}"/>`;
  const cases = [
    ...tests.map((test) =>
      testCase(testName(test), test.file, test.durationMs, markup`${properties(test)}${verdict(test)}`),
    ),
    ...notRun.map((file) => testCase(file, file, 0, error('not-run', 'The run ended before this test did.'))),
    ...runErrors.map((text, index) =>
      testCase(`the run as a whole (${index + 1})`, undefined, 0, error('run', text)),
    ),
  ];
  const errors =
    countOutcome(tests, 'error') + countOutcome(tests, 'timeout') + notRun.length + runErrors.length;
  const counts = markup`tests="${cases.length}" failures="${countOutcome(tests, 'failed')}" errors="${errors}"`;
  const totals = markup`name="validateflow" ${counts} time="${seconds(durationMs)}"`;
  const remarks = messages
    .filter(({ level }) => level !== 'error')
    .map(({ level, text }) => `${level}: ${text}\n`);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals} skipped="${countOutcome(tests, 'skipped')}">
${cases}${remarks.length > 0 && markup`    <system-out>${remarks}</system-out>\n`}  </testsuite>
</testsuites>
`;
}

export function junitReporter(output: Output): SuiteListener {
  return { suiteFinished: (suite) => output.write(document(suite).source) };
}
