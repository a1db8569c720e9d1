import { describeFlow } from '../expectations/describe-flow.js';
import type { FlowResult } from '../expectations/settle.js';
import { shellWord } from '../support/display-path.js';

/** A flow that did not verify. The message is the whole explanation. */
export class FlowError extends Error {
  override readonly name: string = 'FlowError';

  constructor(
    message: string,
    /** The result of each point. Empty when the flow was refused before any comparison. */
    readonly flows: readonly FlowResult[] = [],
  ) {
    super(message);
  }
}

/** The error for results that hold a failure. */
export function failureOf(flows: readonly FlowResult[], logsDirOption: string | undefined): FlowError {
  const failed = flows.filter(({ status }) => ['mismatched', 'missing', 'error'].includes(status));
  const parts = (failed.length > 0 ? failed : flows).map((flow) => describeFlow(flow).trimEnd());
  if (failed.some(({ status }) => status === 'mismatched')) {
    const option = logsDirOption === undefined ? '' : ` --logs-dir ${shellWord(logsDirOption)}`;
    parts.push(`If the change is right, accept it with: validateflow review${option}`);
  }
  return new FlowError(parts.join('\n\n'), flows);
}
