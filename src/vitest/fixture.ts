import { test as base, type TestAPI } from 'vitest';
import { generationMode } from '../expectations/generation.js';
import { resolveVariant } from '../expectations/variants.js';
import { validateSettings } from '../streams/create-flow.js';
import type { Flow, FlowSettings } from '../streams/flow.js';
import { pathOption } from '../streams/tap-options.js';
import { displayPath, shellWord } from '../support/display-path.js';
import { expectationFolder } from './expectation-folder.js';
import { TestFlow } from './test-flow.js';
import { updateMode } from './test-state.js';

export interface FlowFixtureOptions extends Omit<FlowSettings, 'expectationsDir'> {
  /** Holds a folder for each test file. A relative path starts at the test file. Default: `__flows__`. */
  readonly expectationsRoot?: string | URL;
}

export interface FlowFixtures {
  /** The logs of this test. They are verified when the test ends, if not before. */
  flow: Flow;
  /** Set them with `test.override`, or with `provide` in the Vitest config. */
  flowOptions: FlowFixtureOptions;
}

/** Vitest's `test`, with the `flow` fixture. */
export const test: TestAPI<FlowFixtures> = base.extend<FlowFixtures>({
  flowOptions: [{}, { injected: true }],
  flow: async ({ flowOptions, task }, use) => {
    validateSettings(flowOptions, 'expectationsRoot');
    const {
      expectationsRoot = '__flows__',
      logsDir,
      generateExpectations,
      variant,
      ...defaults
    } = flowOptions;
    const mode = generationMode({ flag: updateMode(task.context.expect), own: generateExpectations });
    const plan = {
      expectationsDir: expectationFolder(task, pathOption('expectationsRoot', expectationsRoot)),
      logsDirOption: logsDir,
      // A test that is meant to fail may differ from its expectation on purpose.
      mode: task.fails && mode === 'enabled' ? 'auto' : mode,
      ownsFolder: true,
      variant: resolveVariant(variant),
      recordCommand: `vitest run ${shellWord(displayPath(task.file.filepath))} --update`,
      testFile: task.file.filepath,
    };
    const flow = new TestFlow(plan, defaults);
    // These hooks run last first, so this one sees what all those of the test itself did.
    task.context.onTestFinished(() => flow.finish(task));
    await use(flow);
  },
});
