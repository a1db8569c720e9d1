import { flowVerdict } from '../../expectations/describe-flow.js';
import type { FlowResult } from '../../expectations/settle.js';
import { palette } from '../../expectations/terminal-text.js';
import { isSuccess, type TestResult } from '../../run/outcome.js';
import { displayPath } from '../../support/display-path.js';
import { describeIssue, describeMessage, suspectText } from '../describe-result.js';
import { markup, type Markup } from '../markup.js';
import { formatDuration, headline, platformText, testName } from '../summary.js';
import { mediaSection } from './media-section.js';
import { padRows } from './pad-rows.js';

const plain = palette(false);

function padSection(flow: FlowResult, isOpen: boolean): Markup {
  const { pad, status, explanation, expectationFile, actualFile } = flow;
  const { packed, remark } = padRows(flow);
  const findings = explanation?.findings.map(({ message }) => markup`<li>${message}</li>`);
  const diff = explanation && markup`<pre>${explanation.diff}</pre>`;
  return markup`<details class="pad ${status}"${isOpen && markup` open`}>
<summary><b>${pad}</b> ${flowVerdict(flow)}</summary>
${findings && markup`<ul class="findings">${findings}</ul>`}
${mediaSection(flow)}
${packed === undefined ? diff : markup`<div class="logs" data-rows="${packed}"></div><noscript>${diff}</noscript>`}
${remark !== undefined && markup`<p class="remark">${remark}</p>`}
<p class="files">Expected: ${displayPath(expectationFile)}${actualFile && markup`<br>Actual: ${displayPath(actualFile)}`}</p>
</details>`;
}

export function testSection(test: TestResult): Markup {
  const { outcome, flaky, attempts, suspect, flows, output } = test;
  const failed = !isSuccess(outcome);
  const remarks = [
    ...test.messages.map((message) => describeMessage(message, plain)),
    ...test.issues.map((issue) => describeIssue(issue, plain)),
  ];
  const reason = flaky ? `flaky: passed on attempt ${attempts}` : outcome !== 'passed' && headline(test);
  // Pads further downstream mostly repeat the first mismatch.
  const firstMismatch = flows.find(({ status }) => status === 'mismatched');
  return markup`<details class="test ${outcome}"${failed && markup` open`}>
<summary><b>${testName(test)}</b> <span class="reason">${reason}</span> <span class="time">${formatDuration(test.durationMs)}</span></summary>
${remarks.map((remark) => markup`<pre>${remark}</pre>`)}
${suspect !== undefined && markup`<p class="suspect">${suspectText(suspect)}</p>`}
${flows.map((flow) => padSection(flow, flow === firstMismatch))}
${failed && output.trim() !== '' && markup`<p>The test's process printed:</p><pre>${output}</pre>`}
${test.platform && markup`<p class="files">Ran on ${platformText(test)}</p>`}
</details>
`;
}
