// The rules about logs that may check less than their author meant. A new rule is one function in `rules`.
import { keepsMedia } from '../flow/content-options.js';
import { filterFaults } from '../flow/filter-faults.js';
import { recordsBuffers } from '../flow/options.js';
import { isEmptyLog } from './compare.js';
import type { FinishedLog } from './finished-log.js';
import { logLines } from './log-lines.js';
import { mediaLineOf } from './media/compare-media.js';

export interface Doubt {
  readonly text: string;
  /**
   * - `refuse`: the log never becomes an expectation. One that is stored already is compared, with a warning.
   * - `warn`: a warning in every run.
   * - `warn-on-recording`: a warning in the run that stores the log.
   */
  readonly effect: 'refuse' | 'warn' | 'warn-on-recording';
}

/** `logs` are all those of the test. */
type Rule = (log: FinishedLog, logs: readonly FinishedLog[]) => Doubt[];

/** Whether a log has a buffer or an event, and not only checkpoints. */
export function holdsData(file: string): boolean {
  for (const line of logLines({ file }, 'as-written')) if (!/^(CHECKPOINT|$)/.test(line)) return true;
  return false;
}

const onlyCheckpoints: Rule = ({ pad, file }) => {
  if (holdsData(file) || isEmptyLog({ file })) return [];
  const text = `Nothing was logged at ${pad} but checkpoints, so its log checks nothing. Make sure that data reaches it, and that the filters leave something to log.`;
  return [{ effect: 'refuse', text }];
};

/** That no buffer passes may be the point of a test, but more often the data never came. */
const noBuffers: Rule = ({ pad, options, summary }) => {
  if (summary?.buffers !== 0 || !recordsBuffers(options)) return [];
  const text = `No buffer was logged at ${pad}, so its new expectation checks none. If that is not meant, make data reach it and record again.`;
  return [{ effect: 'warn-on-recording', text }];
};

const emptyStream: Rule = ({ pad, options, summary }) => {
  if (
    !options.streamChecksum ||
    recordsBuffers(options) ||
    summary?.buffers !== 0 ||
    summary.buffersInLists > 0
  )
    return [];
  const text = `No buffer passed ${pad}, so its stream checksum is that of no bytes. If that is not meant, make data reach it and record again.`;
  return [{ effect: 'warn-on-recording', text }];
};

const noMedia: Rule = ({ pad, options, file }) => {
  if (!keepsMedia(options) || mediaLineOf(file)) return [];
  const text = `No frame or sample passed ${pad}, so its reference media would check nothing. Make sure that data reaches it.`;
  return [{ effect: 'refuse', text }];
};

const unopenedLists: Rule = ({ pad, options, summary }) => {
  if (!summary?.buffersInLists || !recordsBuffers(options)) return [];
  const text = `${summary.buffersInLists} buffers passed ${pad} inside buffer lists, and were not logged. Add record-buffer-lists=true to check them.`;
  return [{ effect: 'warn', text }];
};

/** One filter often serves several logs, so a name that any of them saw is no mistake. */
const idleFilters: Rule = ({ options }, logs) => {
  const seen = new Map<string, string[]>();
  for (const [type, fields] of logs.flatMap(({ summary }) => Object.entries(summary?.events ?? {})))
    seen.set(type, [...new Set([...(seen.get(type) ?? []), ...fields])]);
  return filterFaults(options, Object.fromEntries(seen)).map(({ text, isCertain }) => ({
    effect: isCertain ? 'refuse' : 'warn-on-recording',
    text,
  }));
};

const sourceAdvice: Rule = ({ summary }) =>
  (summary?.advice ?? []).map((text) => ({ effect: 'warn-on-recording', text }));

const rules: readonly Rule[] = [
  onlyCheckpoints,
  idleFilters,
  unopenedLists,
  noBuffers,
  emptyStream,
  noMedia,
  sourceAdvice,
];

export function doubtsAbout(log: FinishedLog, logs: readonly FinishedLog[]): Doubt[] {
  return rules.flatMap((rule) => rule(log, logs));
}
