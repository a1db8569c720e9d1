import type { SuiteListener } from '../run/outcome.js';
import { githubReporter } from './github.js';
import { htmlReporter } from './html/page.js';
import { junitReporter } from './junit.js';
import type { Output } from './output.js';
import { tapReporter } from './tap.js';
import { terminalReporter } from './terminal.js';

export const reporterNames = ['terminal', 'tap', 'junit', 'json', 'github', 'html'] as const;
export type ReporterName = (typeof reporterNames)[number];

function jsonReporter(output: Output): SuiteListener {
  // JSON leaves these control characters bare, and a terminal may act on them.
  const escape = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return {
    suiteFinished: (suite) =>
      output.write(`${JSON.stringify(suite, null, 2).replace(/[\x7f-\x9f]/g, escape)}\n`),
  };
}

const reporters: Record<ReporterName, (output: Output) => SuiteListener> = {
  terminal: terminalReporter,
  tap: tapReporter,
  junit: junitReporter,
  json: jsonReporter,
  github: githubReporter,
  html: htmlReporter,
};

export function createReporter(name: ReporterName, output: Output): SuiteListener {
  return reporters[name](output);
}
