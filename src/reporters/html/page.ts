// The HTML report: one file that needs no network. `browser/` holds its script and style.
import { palette } from '../../expectations/terminal-text.js';
import { hashBytes } from '../../flow/content.js';
import { suiteSucceeded, type Outcome, type SuiteListener, type SuiteResult } from '../../run/outcome.js';
import { describeMessage } from '../describe-result.js';
import { Markup, markup } from '../markup.js';
import type { Output } from '../output.js';
import { countsText, formatDuration, nextCommands } from '../summary.js';
import { testSection } from './test-section.js';

/** `browser/`, bundled. scripts/report-assets.js defines it. */
declare const REPORT_ASSETS: { readonly script: string; readonly style: string };

const headings: Record<Outcome, string> = {
  failed: 'Failed',
  error: 'Errors',
  timeout: 'Timed out',
  skipped: 'Skipped',
  passed: 'Passed',
};

function opening(suite: SuiteResult): Markup {
  const { script, style } = REPORT_ASSETS;
  // Nothing but our own script and style may run or load, whatever a stream put into the page.
  const allowed = (text: string): string => `'sha256-${hashBytes('sha256', text).toString('base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}; img-src data:; media-src data:`;
  const counts = (suite.interrupted ? 'Interrupted: ' : '') + countsText(suite);
  const commands = nextCommands(suite).map(
    ({ purpose, command }) => markup`<li>${purpose}: <code>${command}</code></li>`,
  );
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>validateflow: ${counts}</title>
<style>${new Markup(style)}</style>
<script type="module">${new Markup(script)}</script>
<header class="${suiteSucceeded(suite) ? 'passed' : 'failed'}">
<h1>${counts} <span class="time">validateflow, ${formatDuration(suite.durationMs)}</span></h1>
${suite.messages.map((message) => markup`<pre>${describeMessage(message, palette(false))}</pre>`)}
${commands.length > 0 && markup`<ul>${commands}</ul>`}
</header>
`;
}

function writePage(suite: SuiteResult, output: Output): void {
  // Test by test, so that only one test's logs are in memory.
  output.write(opening(suite).source);
  for (const [outcome, heading] of Object.entries(headings)) {
    const tests = suite.tests.filter((test) => test.outcome === outcome);
    if (tests.length > 0) output.write(markup`<h2>${heading} (${tests.length})</h2>\n`.source);
    for (const test of tests) output.write(testSection(test).source);
  }
  if (suite.notRun.length === 0) return;
  const files = suite.notRun.map((file) => markup`<li>${file}</li>`);
  output.write(markup`<h2>Not run (${files.length})</h2>\n<ul>${files}</ul>\n`.source);
}

export function htmlReporter(output: Output): SuiteListener {
  return { suiteFinished: (suite) => writePage(suite, output) };
}
