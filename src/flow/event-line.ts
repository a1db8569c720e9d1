// An event record to its log line.
import { noTime } from '../syntax/clock-time.js';
import { fieldsFor, type FlowOptions } from './options.js';
import type { EventRecord, Segment, SerializedStructure } from './records.js';
import { joinStructure } from './serialized-structure.js';
import { formatTime } from './time.js';

/** For buffers and segments, `logged-fields` overrides `ignored-fields`. */
export function logsField(options: FlowOptions, type: 'buffer' | 'segment', field: string): boolean {
  const logged = fieldsFor(options.loggedFields, type);
  return logged ? logged.includes(field) : !fieldsFor(options.ignoredFields, type)?.includes(field);
}

function logsEvent(options: FlowOptions, { type, upstream }: EventRecord): boolean {
  const logged = upstream ? (options.loggedUpstreamEventTypes ?? []) : options.loggedEventTypes;
  return (logged?.includes(type) ?? true) && !options.ignoredEventTypes?.includes(type);
}

function segmentText(options: FlowOptions, segment: Segment): string {
  const amount = (value: bigint): string => (segment.format === 'TIME' ? formatTime(value) : String(value));
  const field = (name: string, text: string | false): string | false =>
    text !== false && logsField(options, 'segment', name) && `${name}=${text}`;
  // No filter removes the rates.
  const rate = (name: string, value: number): string | false => value !== 1 && `${name}=${value.toFixed(6)}`;
  return [
    field('format', segment.format),
    field('start', amount(segment.start)),
    field('offset', amount(segment.offset)),
    field('stop', amount(segment.stop)),
    rate('rate', segment.rate),
    rate('applied_rate', segment.appliedRate),
    field('flags', segment.flags !== 0 && `0x${segment.flags.toString(16).padStart(2, '0')}`),
    field('time', amount(segment.time)),
    field('base', amount(segment.base)),
    field('position', amount(segment.position)),
    field('duration', segment.duration !== noTime && amount(segment.duration)),
  ]
    .filter(Boolean)
    .join(', ');
}

/** The fields left out of an event. `stream-id` is random, so it goes unless the user says otherwise. */
export function ignoredEventFields(options: FlowOptions, type: string): readonly string[] {
  return fieldsFor(options.ignoredFields, type) ?? (type === 'stream-start' ? ['stream-id'] : []);
}

function structureText(options: FlowOptions, type: string, structure: SerializedStructure): string {
  const logged =
    fieldsFor(options.loggedFields, type) ?? (type === 'caps' ? options.capsProperties : undefined);
  const ignored = ignoredEventFields(options, type);
  const fields = structure.fields
    .filter(([name]) => (logged?.includes(name) ?? true) && !ignored.includes(name))
    .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  return joinStructure({ name: structure.name, fields });
}

/** The line for an event, or undefined when the options leave it out. */
export function eventLine(options: FlowOptions, event: EventRecord): string | undefined {
  if (!logsEvent(options, event)) return undefined;
  const { type, segment, structure } = event;
  if (segment) return `event ${type}: ${segmentText(options, segment)}`;
  return `event ${type}: ${structure ? structureText(options, type, structure) : '(no structure)'}`;
}
