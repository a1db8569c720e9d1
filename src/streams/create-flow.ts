import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { generationMode } from '../expectations/generation.js';
import { resolveVariant } from '../expectations/variants.js';
import type { Flow, FlowSettings } from './flow.js';
import { Recorder } from './recorder.js';
import { invalidArgument, pathOption, validateTapOptions } from './tap-options.js';
import { insistOnVerifying } from './unverified.js';

/** The file that called `createFlow`. `accept` refuses a log once that file has changed. */
function callingFile(): string | undefined {
  const trace: { stack?: unknown } = {};
  Error.captureStackTrace(trace, createFlow);
  const place = /^\s+at (?:async )?(?:.*? \()?(.+):\d+:\d+\)?$/m.exec(String(trace.stack))?.[1];
  if (place?.startsWith('file:')) return fileURLToPath(place);
  return place !== undefined && path.isAbsolute(place) ? place : undefined;
}

/** Checks the settings that every kind of flow has. `folderName` is the option that places expectations. */
export function validateSettings(settings: Omit<FlowSettings, 'expectationsDir'>, folderName: string): void {
  validateTapOptions(settings, [folderName, 'logsDir', 'generateExpectations', 'variant']);
  const { logsDir, generateExpectations } = settings;
  if (logsDir !== undefined && (typeof logsDir !== 'string' || logsDir === '')) {
    throw invalidArgument('logsDir', logsDir, 'the path of a folder');
  }
  if (generateExpectations !== undefined && typeof generateExpectations !== 'boolean') {
    throw invalidArgument('generateExpectations', generateExpectations, 'true or false');
  }
}

/** Starts the logs of one test. A flow that is neither verified nor discarded fails the process. */
export function createFlow(settings: FlowSettings): Flow {
  validateSettings(settings, 'expectationsDir');
  const { expectationsDir: folder, logsDir, generateExpectations, variant, ...defaults } = settings;
  const expectationsDir = path.resolve(pathOption('expectationsDir', folder));
  const plan = {
    expectationsDir,
    logsDirOption: logsDir,
    mode: generationMode({ own: generateExpectations }),
    variant: resolveVariant(variant),
    recordCommand: 'generateExpectations: true, in a run outside CI',
    testFile: callingFile(),
  };
  const recorder: Recorder = new Recorder(plan, defaults, () => release());
  const release = insistOnVerifying(expectationsDir, () => recorder.discard());
  return recorder;
}
