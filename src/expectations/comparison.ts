// What counts when two logs are compared. The verdict and its explanation both read and match lines through here.
import { hasMediaLimit, isTolerant } from '../flow/content-options.js';
import type { MissedBuffers } from '../flow/flow-recorder.js';
import { logsField } from '../flow/event-line.js';
import { fieldsFor, type FlowOptions } from '../flow/options.js';
import { formatLogRecord, parseLogLine } from './explain/log-record.js';
import { logLines, type LogSource } from './log-lines.js';
import { linesMatch } from './older-spellings.js';
import { withoutChecksums, withTimeTolerance } from './tolerance.js';

/** Plain JSON, so that `review` and other threads can compare as the run did. */
export interface Comparison {
  readonly options?: FlowOptions;
  /** Leaves out the gap events that come just before EOS. */
  readonly skipsFinalGaps?: boolean;
  /** Only explains a mismatch, and never excuses one. */
  readonly missed?: MissedBuffers;
  /** The checksums cover the padding of raw video. This too only explains. */
  readonly hasPadding?: boolean;
}

/** Whether two logs could be judged otherwise without it. */
export function affectsVerdict({ options, skipsFinalGaps = false }: Comparison): boolean {
  return skipsFinalGaps || options?.ignoredFields !== undefined || isTolerant(options ?? {});
}

type Lines = Generator<string, void>;

export type LineMatcher = (expected: string, actual: string) => boolean;

export function lineMatcher({ options }: Comparison): LineMatcher {
  return options?.timeTolerance === undefined
    ? linesMatch
    : withTimeTolerance(linesMatch, options.timeTolerance);
}

const bufferProperties = {
  size: 'size',
  dts: 'dts',
  pts: 'pts',
  dur: 'duration',
  flags: 'flags',
  meta: 'metas',
} as const;

function withoutIgnoredFields(line: string, options: FlowOptions): string {
  const type = line.startsWith('buffer: ') ? 'buffer' : /^event ([^:]+): /.exec(line)?.[1];
  const ignored = (type && fieldsFor(options.ignoredFields, type)) || [];
  const names = ignored.filter(
    (name) =>
      line.includes(`${name}=`) &&
      (type === 'buffer' || type === 'segment' ? !logsField(options, type, name) : true) &&
      // No filter removes the rates of a segment.
      !(type === 'segment' && name.endsWith('rate')),
  );
  if (names.length === 0) return line;
  const record = parseLogLine(line);
  if (record.kind === 'event') {
    const fields = Object.entries(record.fields).filter(([name]) => !names.includes(name));
    return formatLogRecord({ ...record, fields: Object.fromEntries(fields) });
  }
  if (record.kind !== 'buffer') return line;
  const cleared = Object.entries(bufferProperties)
    .filter(([name]) => names.includes(name))
    .map(([, property]) => [property, Array.isArray(record[property]) ? [] : undefined] as const);
  return formatLogRecord({ ...record, ...Object.fromEntries(cleared) });
}

/** A stream's id starts with the SHA-256 of its source's URI. Without a URI, a GstStream's starts with 32 random digits. */
const sourceId = /\b[0-9a-f]{64}\b|(?<=\\\(GstStream\\\)\\ )[0-9a-f]{32}\b/g;
const namesStreams = /^event (stream-start|stream-collection|select-streams): /;

/** Numbers the sources, so that a file may move while two different files stay apart. */
function* withNumberedSources(lines: Lines): Lines {
  const numbers = new Map<string, number>();
  const numbered = (id: string): string => {
    if (!numbers.has(id)) numbers.set(id, numbers.size + 1);
    return `source-${numbers.get(id)}`;
  };
  for (const line of lines)
    yield line.charCodeAt(0) === 0x65 && namesStreams.test(line) ? line.replace(sourceId, numbered) : line;
}

function* withoutFinalGaps(lines: Lines): Lines {
  let gaps: string[] = [];
  for (const line of lines) {
    if (line.startsWith('event gap: ')) {
      gaps.push(line);
      continue;
    }
    if (!line.startsWith('event eos: ')) yield* gaps;
    if (gaps.length > 0) gaps = [];
    yield line;
  }
  yield* gaps;
}

function shared(all: Lines, { skipsFinalGaps, options = {} }: Comparison): Lines {
  const lines = hasMediaLimit(options) ? withoutChecksums(all) : all;
  return withNumberedSources(skipsFinalGaps ? withoutFinalGaps(lines) : lines);
}

/** A stored log may hold fields that its config ignores: gst-validate 1.22 logs those of caps. */
function* filtered(lines: Lines, options: FlowOptions): Lines {
  for (const line of lines) yield withoutIgnoredFields(line, options);
}

export function expectedLines(source: LogSource, comparison: Comparison): Lines {
  const { options } = comparison;
  return shared(options?.ignoredFields ? filtered(logLines(source), options) : logLines(source), comparison);
}

export function actualLines(source: LogSource, comparison: Comparison): Lines {
  return shared(logLines(source, 'as-written'), comparison);
}
