// Reads a suite without running it, and so without knowing what its media holds.
import type { ActionDefinition } from '../../scenario/define-action.js';
import { InputError } from '../../support/input-error.js';
import type { Message } from '../../support/message.js';
import { checkFile } from '../check-file.js';
import type { PlanOptions } from '../plan/test-plan.js';
import { pipelineTests } from './expand-suite.js';
import { loadSuite } from './load-suite.js';
import { testOf } from './suite-test.js';

export async function checkSuite(
  file: string,
  definitions: ReadonlyMap<string, ActionDefinition>,
  options: PlanOptions,
): Promise<Message[]> {
  try {
    const suite = await loadSuite(file, options.logsDir);
    // Any file would be played with the same scenarios, configs and flows.
    const playback = { name: 'playback', args: ['playbin'], flows: suite.flows };
    const outlines = [
      playback,
      ...suite.scenarios.map((scenario) => ({ ...playback, scenario })),
      ...suite.pipelines.flatMap(pipelineTests),
    ];
    return outlines.flatMap((outline) =>
      checkFile(file, definitions, options, testOf(suite, outline).inSuite),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ level: 'error', text: error.reason, location: error.location }];
  }
}
