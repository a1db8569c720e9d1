// What a worker and the command say to each other: one JSON value a line. Jobs come on standard input.
import type { LogSummary } from '../flow/flow-recorder.js';
import type { HostOptions } from '../gst/start-settings.js';
import type { OutputStream } from '../host/host.js';
import type { Issue } from '../issues/issue-log.js';
import type { Progress } from '../kinds/kind.js';
import type { Activity } from '../support/activity.js';
import type { Message, Platform } from './outcome.js';
import type { TestPlan } from './plan/test-plan.js';

export const reportChannel = 3;

/**
 * Makes a process a worker. An argument would not do: the single executable
 * starts the same way whatever it is given.
 */
export const workerVariable = 'VALIDATEFLOW_WORKER';

export interface Job {
  readonly plan: Omit<TestPlan, 'sources'>;
  readonly require: readonly string[];
  readonly checkAllPads: boolean;
  readonly isRewriting: boolean;
  readonly timeoutMs: number;
  readonly host: HostOptions;
  /** The process that will rename or remove the recordings. */
  readonly owner: number;
}

/** A line that may follow a job: see `finishSignal`. */
export const finishLine = 'finish';

export interface RecordedLog {
  readonly pad: string;
  /** Which of the plan's flows it belongs to. */
  readonly flowIndex: number;
  readonly file: string;
}

/** Where a log stands in the pipeline. */
export interface LogPlace {
  readonly file: string;
  /** The files of the nearest logs upstream. */
  readonly inputs: readonly string[];
  /** The elements between those and this one. */
  readonly elements: readonly string[];
}

export interface Completion {
  readonly issues: readonly Issue[];
  /** Of the logs whose pads appeared, upstream first. */
  readonly places: readonly LogPlace[];
  /** By the file of each log. */
  readonly summaries: Readonly<Record<string, LogSummary>>;
  /** The final names of a wildcard's logs, by their files. */
  readonly names: Readonly<Record<string, string>>;
  readonly skipReason: string | undefined;
  /** For the test's kind to conclude with. */
  readonly result: unknown;
}

export interface JobEnding {
  killedFor?: 'timeout' | 'interruption';
  /** Why the test could never end, in whole sentences, where a look at its pipeline told that. */
  hangCause?: string;
  /** The same, where the fault was with the link to another device. */
  linkFault?: string;
  /** How a process died, in whole sentences. */
  death?: string;
  /** No further report of this job will come. */
  isOver?: boolean;
  /** The worker can take another job. */
  staysReady?: boolean;
}

/** They are sent as things happen, so that they outlive a crash. */
export type Report =
  | { readonly platform: Platform }
  | { readonly printed: string; readonly stream: OutputStream }
  | { readonly recording: RecordedLog }
  | { readonly activity: Activity }
  | { readonly progress: Progress }
  | { readonly issue: Issue }
  | { readonly message: Message }
  | { readonly completion: Completion }
  | { readonly ending: JobEnding };
