// The events of a stream that is not GStreamer's, spelled as GStreamer would spell them.
import type { EventRecord } from '../flow/records.js';
import { quote } from '../syntax/write-structure.js';
import { canonicalText } from './canonical-text.js';
import type { EventFields } from './flow.js';
import { invalidArgument } from './tap-options.js';

export const endEvent: EventRecord = { type: 'eos' };
/** The reader gave the stream up before its end. */
export const cancelEvent: EventRecord = { type: 'cancel' };

function valueText(value: unknown): string {
  if (typeof value === 'boolean') return `(boolean)${value}`;
  if (typeof value === 'bigint') return `(gint64)${value}`;
  if (typeof value === 'number') return `(${(value | 0) === value ? 'int' : 'double'})${value}`;
  const text = typeof value === 'string' ? value : canonicalText(value);
  return `(string)${/^[\w+/:.-]+$/.test(text) ? text : quote(text)}`;
}

function checkName(what: string, name: unknown): void {
  if (typeof name !== 'string' || !/^[A-Za-z_][\w.-]*$/.test(name)) {
    throw invalidArgument(what, name, 'a name of letters, digits, "_", "." and "-"');
  }
}

export function customEvent(type: string, fields?: EventFields): EventRecord {
  checkName('event type', type);
  if (fields === undefined) return { type };
  if (Object.prototype.toString.call(fields) !== '[object Object]') {
    throw invalidArgument('event fields', fields, 'an object such as { width: 64 }');
  }
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  for (const [name] of given) checkName('event field', name);
  return { type, structure: { name: type, fields: given.map(([name, value]) => [name, valueText(value)]) } };
}

/** Leaves out the stack, which changes with every edit. */
export function errorEvent(error: unknown): EventRecord {
  if (typeof error !== 'object' || error === null) return customEvent('error', { message: String(error) });
  const { name, code, message } = error as Record<string, unknown>;
  return customEvent('error', { name, code, message });
}
