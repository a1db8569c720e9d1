// What is known about a job so far. It is gathered from reports, so it outlives whatever ran the job.
import type { OutputStream } from '../host/host.js';
import type { Issue } from '../issues/issue-log.js';
import type { Progress } from '../kinds/kind.js';
import type { Activity } from '../support/activity.js';
import type { Message, Platform } from './outcome.js';
import type { Completion, Job, JobEnding, RecordedLog, Report } from './protocol.js';

export interface JobRun extends JobEnding {
  readonly recordings: RecordedLog[];
  readonly issues: Issue[];
  readonly messages: Message[];
  activity?: Activity;
  platform?: Platform;
  completion?: Completion;
  output: string;
}

export interface RunnerOptions {
  readonly signal?: AbortSignal;
  /** Asks a transcode to finish its output with what it has. */
  readonly finishSignal?: AbortSignal;
  /** Gets what the test prints, which is then not kept. */
  readonly onOutput?: (text: string, stream: OutputStream) => void;
  readonly onProgress?: (progress: Progress) => void;
}

/** Resolves when nothing writes to the job's recordings any more. */
export type Runner = (job: Job, options: RunnerOptions) => Promise<JobRun>;

const keptOutput = 8000;

export function whenAborted(signal: AbortSignal | undefined, listener: () => void): void {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', () => listener());
}

export function newRun(): JobRun {
  return { recordings: [], issues: [], messages: [], output: '' };
}

export function addReport(run: JobRun, report: Report, { onOutput, onProgress }: RunnerOptions): void {
  if ('recording' in report) run.recordings.push(report.recording);
  else if ('issue' in report) run.issues.push(report.issue);
  else if ('message' in report) run.messages.push(report.message);
  else if ('progress' in report) onProgress?.(report.progress);
  else if ('ending' in report) Object.assign(run, report.ending);
  else if (!('printed' in report)) Object.assign(run, report);
  else if (onOutput) onOutput(report.printed, report.stream);
  else run.output = (run.output + report.printed).slice(-keptOutput);
}
