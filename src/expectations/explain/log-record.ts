// A log line as data, and back. Part of the library's API.
import { joinStructure, splitAtCommas, splitStructure } from '../../flow/serialized-structure.js';
import { formatTime } from '../../flow/time.js';
import { splitBufferLine, splitEventLine } from './line-fields.js';

/** A field that the line does not have is absent. Times are in nanoseconds. */
export interface BufferLogRecord {
  readonly kind: 'buffer';
  readonly checksum?: string;
  readonly contentId?: number;
  /** Raw content, as the log spells it. */
  readonly content?: string;
  /** In bytes. */
  readonly size?: number;
  readonly dts?: bigint;
  readonly pts?: bigint;
  readonly duration?: bigint;
  readonly flags: readonly string[];
  readonly metas: readonly string[];
}

export interface EventLogRecord {
  readonly kind: 'event';
  /** Such as `caps` or `eos`. */
  readonly type: string;
  /** The name of its structure, such as `video/x-raw`. A segment has none. */
  readonly name?: string;
  /** In the order and spelling of the log, such as `{ width: '(int)64' }`. */
  readonly fields: Readonly<Record<string, string>>;
}

/** `text` is any other line, such as the blank ones around a checkpoint. */
export type LogRecord =
  | BufferLogRecord
  | EventLogRecord
  | { readonly kind: 'checkpoint'; readonly text?: string }
  | { readonly kind: 'text'; readonly text: string };

const noStructure = '(no structure)';

function parseTime(text: string): bigint | undefined {
  const match = /^(-?)(\d+):(\d\d):(\d\d)\.(\d{9})$/.exec(text);
  if (!match) return undefined;
  const [hours = 0n, minutes = 0n, seconds = 0n, fraction = 0n] = match.slice(2).map(BigInt);
  const time = ((hours * 60n + minutes) * 60n + seconds) * 1_000_000_000n + fraction;
  return match[1] ? -time : time;
}

function parseBuffer(line: string): BufferLogRecord {
  const { content, size, dts, pts, dur, flags, meta } = splitBufferLine(line);
  const valueOf = (label: string): string | undefined =>
    content.startsWith(label) ? content.slice(label.length) : undefined;
  const id = valueOf('content-id=');
  const optional = {
    checksum: valueOf('checksum='),
    contentId: id === undefined ? undefined : Number(id),
    content: valueOf('content='),
    size: size === '' ? undefined : Number(size),
    dts: parseTime(dts),
    pts: parseTime(pts),
    duration: parseTime(dur),
  };
  return {
    kind: 'buffer',
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
    flags: flags ? flags.split(' ') : [],
    metas: meta ? splitAtCommas(meta) : [],
  };
}

function parseEvent(type: string, body: string): EventLogRecord {
  if (body === noStructure || body === '') return { kind: 'event', type, fields: {} };
  if (!body.endsWith(';')) {
    return { kind: 'event', type, fields: Object.fromEntries(splitStructure(`, ${body}`).fields) };
  }
  const { name, fields } = splitStructure(body);
  return { kind: 'event', type, name, fields: Object.fromEntries(fields) };
}

function parseLoosely(line: string): LogRecord {
  if (line.startsWith('buffer: ')) return parseBuffer(line);
  if (line === 'CHECKPOINT') return { kind: 'checkpoint' };
  if (line.startsWith('CHECKPOINT: ')) return { kind: 'checkpoint', text: line.slice('CHECKPOINT: '.length) };
  const event = splitEventLine(line);
  return event ? parseEvent(event.type, event.body) : { kind: 'text', text: line };
}

/** Never fails, and loses nothing: a line that `formatLogRecord` would spell otherwise is a `text` record. */
export function parseLogLine(line: string): LogRecord {
  const record = parseLoosely(line);
  return formatLogRecord(record) === line ? record : { kind: 'text', text: line };
}

function formatBuffer(record: BufferLogRecord): string {
  const time = (value: bigint | undefined): string | undefined =>
    value === undefined ? undefined : formatTime(value);
  const fields = Object.entries({
    checksum: record.checksum,
    'content-id': record.contentId,
    content: record.content,
    size: record.size,
    dts: time(record.dts),
    pts: time(record.pts),
    dur: time(record.duration),
    flags: record.flags.join(' ') || undefined,
    meta: record.metas.join(', ') || undefined,
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  return fields.join(', ') || '(empty)';
}

function formatEvent({ type, name, fields }: EventLogRecord): string {
  const entries = Object.entries(fields);
  if (name !== undefined) return joinStructure({ name, fields: entries });
  if (entries.length === 0 && type !== 'segment') return noStructure;
  return entries.map(([field, value]) => `${field}=${value}`).join(', ');
}

/** The line of a record, without a line end. */
export function formatLogRecord(record: LogRecord): string {
  switch (record.kind) {
    case 'buffer':
      return `buffer: ${formatBuffer(record)}`;
    case 'event':
      return `event ${record.type}: ${formatEvent(record)}`;
    case 'checkpoint':
      return record.text === undefined ? 'CHECKPOINT' : `CHECKPOINT: ${record.text}`;
    case 'text':
      return record.text;
  }
}
