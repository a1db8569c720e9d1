import type { SuiteListener } from '../../run/outcome.js';
import { describeResult } from '../describe-result.js';
import { markup } from '../markup.js';
import type { Output } from '../output.js';

export function htmlReporter(output: Output): SuiteListener {
  return {
    suiteFinished({ tests }) {
      const sections = tests.map(
        (test) =>
          markup`<h2>${test.outcome}: ${test.file}</h2><pre>${describeResult(test, { colour: false })}</pre>`,
      );
      output.write(markup`<!doctype html><meta charset="utf-8">${sections}\n`.source);
    },
  };
}
