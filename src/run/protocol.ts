// What a test's process and its parent say to each other: one JSON value a line, on descriptor 3.
import type { LogSummary } from '../flow/flow-recorder.js';
import type { Issue } from '../issues/issue-log.js';
import type { Progress } from '../kinds/kind.js';
import type { Activity } from '../support/activity.js';
import type { Message } from './outcome.js';
import type { TestPlan } from './plan/test-plan.js';

export const channel = 3;

/**
 * Makes a process a worker, and holds the registry stamp that it may trust. An argument would not do: the single
 * executable starts the same way whatever it is given.
 */
export const workerVariable = 'VALIDATEFLOW_WORKER';

export interface Job {
  readonly plan: Omit<TestPlan, 'sources'>;
  readonly require: readonly string[];
  readonly checkAllPads: boolean;
  /** The process that will rename or remove the recordings. */
  readonly owner: number;
}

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

/** All but the last are sent as they happen, so that they outlive a crash. */
export type Report =
  | { readonly registryStamp: string }
  | { readonly recording: RecordedLog }
  | { readonly activity: Activity }
  | { readonly progress: Progress }
  | { readonly issue: Issue }
  | { readonly message: Message }
  | { readonly completion: Completion };
