// Says how a test's process ended, when it did not see its test through.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { JobRun } from './job-run.js';
import type { Message, Outcome } from './outcome.js';

export interface Breakdown {
  readonly outcome: Outcome;
  /** Completes "its run ...". */
  readonly fault: string;
  readonly messages: readonly Message[];
  /** The stream had run out before it, so that the logs are worth comparing. */
  readonly hasWholeLogs?: boolean;
}

function lastLine(file: string): string {
  try {
    const descriptor = openSync(file, 'r');
    const tail = Buffer.alloc(4096);
    const size = readSync(
      descriptor,
      tail,
      0,
      tail.length,
      Math.max(0, fstatSync(descriptor).size - tail.length),
    );
    closeSync(descriptor);
    const lines = tail.toString('utf8', 0, size).trimEnd().split('\n');
    return lines.at(-1)?.slice(0, 200) || '(nothing yet)';
  } catch {
    return '(nothing yet)';
  }
}

function lastMoment(headline: string, { activity, hangCause, linkFault, recordings }: JobRun): Message {
  const lines = [
    // What a host printed has lines of its own.
    `${headline}${headline.includes('\n') ? '\n' : ' '}${linkFault ?? hangCause ?? `It was ${activity?.text ?? 'starting GStreamer'}.`}`,
    ...recordings.map(({ pad, file }) => `Last line at ${pad}: ${lastLine(file)}`),
  ];
  return { level: 'error', text: lines.join('\n'), location: activity?.location };
}

export function breakdownOf(run: JobRun, timeout: number): Breakdown | undefined {
  if (run.killedFor === 'timeout') {
    return {
      outcome: 'timeout',
      fault: 'timed out',
      hasWholeLogs: run.hangCause !== undefined,
      messages: [lastMoment(`The test timed out after ${timeout} s (--timeout).`, run)],
    };
  }
  if (run.killedFor)
    return {
      outcome: 'error',
      fault: 'was interrupted',
      messages: [lastMoment('The test was interrupted.', run)],
    };
  if (run.messages.some(({ level }) => level === 'error'))
    return { outcome: 'error', fault: 'ended with an error', messages: [] };
  if (run.completion && !run.death) return undefined;
  return {
    outcome: 'error',
    fault: 'crashed',
    messages: [lastMoment(run.death ?? 'The test ended early.', run)],
  };
}
