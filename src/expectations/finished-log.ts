// A closed log, as every source hands it to the judge.
import type { LogSummary } from '../flow/flow-recorder.js';
import type { FlowOptions } from '../flow/options.js';
import type { Location } from '../support/input-error.js';
import type { GenerationMode } from './generation.js';
import { expectationFile } from './locations.js';

export interface FinishedLog {
  /** The pad or point. */
  readonly pad: string;
  /** The recorder's temporary file. Judging renames or removes it. */
  readonly file: string;
  readonly options: FlowOptions;
  /** Missing after a crash or a timeout. */
  readonly summary: LogSummary | undefined;
  readonly expectationsDir: string;
  /** Only a media description has a name of its own. */
  readonly expectationFile?: string;
  readonly actualResultsDir: string;
  readonly mode: GenerationMode;
  readonly variant?: string;
  /** A race decides whether gap events come just before its EOS. */
  readonly skipsFinalGaps?: boolean;
  /** Of its config, in a test file. */
  readonly location?: Location;
}

/** The base expectation, whatever the variant. */
export function expectationOf(log: Pick<FinishedLog, 'expectationsDir' | 'expectationFile' | 'pad'>): string {
  return log.expectationFile ?? expectationFile(log.expectationsDir, log.pad);
}
