// The tap's records as the plain values that a test gets.
import type { BufferRecord, EventRecord, Nanoseconds, Segment } from '../flow/records.js';
import { noTime } from '../syntax/clock-time.js';
import type { OutputBuffer, PlainValue, ReceivedEvent } from './values.js';

export function outputBuffer({ data, pts, dts, duration, flags, metas }: BufferRecord): OutputBuffer {
  const exact = (time: Nanoseconds | null): bigint | null => (time === null ? null : BigInt(time));
  return {
    data: data ? Buffer.from(data) : Buffer.alloc(0),
    ...{ pts: exact(pts), dts: exact(dts), duration: exact(duration) },
    ...{ flags: [...flags], metas: [...metas] },
  };
}

/** GStreamer escapes each byte that is not ASCII in octal. */
function unquoted(text: string): string {
  if (!text.startsWith('"')) return text;
  const unescape = (_: string, octal?: string, character = ''): string =>
    octal ? String.fromCharCode(parseInt(octal, 8)) : character;
  return Buffer.from(text.slice(1, -1).replace(/\\(?:([0-3][0-7]{2})|(.))/g, unescape), 'latin1').toString();
}

function plainValue(written: string): PlainValue | null {
  const [, type = '', text = written] = /^\((\w+)\)(.*)$/.exec(written) ?? [];
  if (/^[[{<]/.test(text)) return text;
  if (text === 'NULL') return null;
  if (type === 'boolean') return text === 'true';
  if (/^gu?int64$/.test(type)) return BigInt(text) === noTime ? null : BigInt(text);
  return /^(u?int|float|double)$/.test(type) ? Number(text) : unquoted(text);
}

function segmentFields(segment: Segment): ReceivedEvent['fields'] {
  const fields = Object.entries({ ...segment, format: segment.format.toLowerCase() });
  return Object.fromEntries(fields.map(([name, value]) => [name, value === noTime ? null : value]));
}

export function receivedEvent({ type, structure, segment }: EventRecord): ReceivedEvent {
  if (!structure) return { type, fields: segment ? segmentFields(segment) : {} };
  const fields = Object.fromEntries(structure.fields.map(([name, value]) => [name, plainValue(value)]));
  return { type, name: structure.name, fields };
}
