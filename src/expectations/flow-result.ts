// What the judge is given about one log and its run, and what it makes of them.
import type { MediaReport } from '../content/media-report.js';
import type { Comparison } from './comparison.js';
import type { Explanation } from './explanation.js';
import type { GenerationMode } from './generation.js';

export interface RecordedFlow {
  readonly pad: string;
  /** The closed `Recording`. Settling renames it to `actualFile`, or removes it. */
  readonly recordingFile: string;
  readonly actualFile: string;
  readonly expectationFile: string;
  /** In a run of a variant: its own expectation, which is preferred if it exists, and the only one written. */
  readonly variantFile?: string;
  readonly mode: GenerationMode;
  readonly comparison?: Comparison;
  /** Why this log must not become an expectation. */
  readonly refusal?: string;
}

export interface FlowRun {
  readonly logsDir: string;
  readonly testFile?: string;
  /** The files that define the test, as they were read. `accept` refuses once one has changed. */
  readonly sources: ReadonlyMap<string, Uint8Array>;
  /** The command that records a missing expectation. */
  readonly recordCommand: string;
  readonly fromSuite?: boolean;
  /** With `--repeat`, counted from 1. A failing round keeps its logs in `run-N`, where later rounds leave them. */
  readonly round?: number;
  /** How the run went wrong apart from its logs, completing "its run ...". Nothing is stored then. */
  readonly fault?: string;
  /** The run was cut short, so comparing its logs would only add noise. */
  readonly cutShort?: boolean;
}

export interface FlowResult {
  readonly pad: string;
  /**
   * - `matched`, `mismatched`: compared with the expectation.
   * - `recorded`: stored as the expectation.
   * - `missing`: there is no expectation, and generation is off.
   * - `error`: the expectation or the log is unusable; `message` says why.
   * - `unchecked`: neither compared nor stored, because the test failed otherwise.
   */
  readonly status: 'matched' | 'mismatched' | 'recorded' | 'missing' | 'error' | 'unchecked';
  readonly expectationFile: string;
  readonly actualFile?: string;
  readonly message?: string;
  readonly explanation?: Explanation;
  /** How its pictures or sound measure against their references. */
  readonly media?: MediaReport;
  /** @internal For showing the two logs as they were compared. */
  readonly comparison?: Comparison;
}
