import { terminalJson } from '../expectations/terminal-text.js';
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
  return { suiteFinished: (suite) => output.write(`${terminalJson(suite)}\n`) };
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
