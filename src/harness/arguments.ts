// What a test passes in, checked here because GStreamer would answer a bad value with a critical, or an abort.
import type { BufferContents, EventContents } from '../gst/harness/make-data.js';
import { bytesOf } from '../streams/canonical-text.js';
import { checkedFlags } from '../streams/chunk-description.js';
import { invalidArgument } from '../streams/tap-options.js';
import { noTime } from '../syntax/clock-time.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';

export type Fields = Readonly<Record<string, unknown>>;

export function checkedFields(what: string, value: unknown, known: readonly string[]): Fields {
  if (typeof value !== 'object' || value === null) throw invalidArgument(what, value, 'an object');
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown === undefined) return value as Fields;
  throw new InputError(`${what} has no field "${unknown}". ${suggestName(unknown, known)}`);
}

export function checkedText(name: string, text: unknown): string {
  if (typeof text === 'string' && text.trim() !== '' && !text.includes('\0')) return text;
  throw invalidArgument(name, text, 'a string that is not empty');
}

export function checkedValue(name: string, value: unknown): void {
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return;
  throw invalidArgument(name, value, 'a string, a number, a bigint or a boolean');
}

export function checkedTimeout(timeout: unknown): number {
  if (typeof timeout === 'number' && timeout >= 0 && timeout < 2 ** 31) return timeout;
  throw invalidArgument('timeout', timeout, 'milliseconds, from 0 to 2147483647');
}

const latestTime = 2n ** 63n - 1n;

export function checkedTime(name: string, time: unknown, earliest = 0n): bigint {
  const exact = Number.isFinite(time) ? BigInt(Math.round(time as number)) : time;
  if (typeof exact === 'bigint' && exact >= earliest && exact <= latestTime) return exact;
  throw invalidArgument(name, time, `nanoseconds from ${earliest} up, as a number or a bigint`);
}

function optionalTime(name: string, time: unknown): bigint {
  return time === undefined || time === null ? noTime : checkedTime(name, time);
}

/** A copy, since the caller may reuse its bytes while the push waits for its turn. */
function copyOf(data: unknown): Buffer | undefined {
  const bytes = typeof data === 'string' ? data : bytesOf(data);
  return bytes === undefined ? undefined : Buffer.from(bytes);
}

export function checkedBuffer(buffer: unknown): BufferContents {
  const isBare = typeof buffer !== 'object' || bytesOf(buffer) !== undefined;
  // `metas` lets a pulled buffer be pushed again.
  const known = ['data', 'pts', 'dts', 'duration', 'flags', 'metas'];
  const fields = isBare ? { data: buffer } : checkedFields('A buffer', buffer, known);
  const data = copyOf(fields.data);
  if (!data) throw invalidArgument('data', fields.data, 'bytes or a string');
  return {
    data,
    pts: optionalTime('pts', fields.pts),
    dts: optionalTime('dts', fields.dts),
    duration: optionalTime('duration', fields.duration),
    flags: checkedFlags((fields.flags ?? []) as string[]),
  };
}

function checkedRange({ start = 0, stop, rate = 1 }: Fields): { start: bigint; stop: bigint; rate: number } {
  if (!Number.isFinite(rate) || rate === 0) throw invalidArgument('rate', rate, 'a number other than 0');
  const first = checkedTime('start', start);
  const last = stop === undefined ? noTime : checkedTime('stop', stop, first);
  return { start: first, stop: last, rate: rate as number };
}

function checkedSegment(fields: Fields): EventContents {
  const range = checkedRange(fields);
  const { format = 'time', time = range.start, base = 0 } = fields;
  if (format !== 'time' && format !== 'bytes') throw invalidArgument('format', format, "'time' or 'bytes'");
  return {
    type: 'segment',
    format,
    ...range,
    time: checkedTime('time', time),
    base: checkedTime('base', base),
  };
}

function checkedQos({ proportion, diff, timestamp }: Fields): EventContents {
  if (!Number.isFinite(proportion)) throw invalidArgument('proportion', proportion, 'a number');
  const at = checkedTime('timestamp', timestamp);
  return {
    type: 'qos',
    proportion: proportion as number,
    diff: checkedTime('diff', diff, -at),
    timestamp: at,
  };
}

/** The fields of each type of event, and how to read them. */
type EventForms = Readonly<
  Record<string, readonly [fields: string[], read: (fields: Fields) => EventContents]>
>;

const bare = ({ type }: Fields): EventContents => ({ type }) as EventContents;
const custom = ({ type, structure }: Fields): EventContents =>
  ({ type, structure: checkedText('structure', structure) }) as EventContents;

const eventForms: Record<'downstream' | 'upstream', EventForms> = {
  downstream: {
    eos: [[], bare],
    'flush-start': [[], bare],
    'flush-stop': [[], bare],
    segment: [['format', 'start', 'stop', 'time', 'base', 'rate'], checkedSegment],
    gap: [
      ['pts', 'duration'],
      ({ pts, duration }) => ({
        type: 'gap',
        pts: checkedTime('pts', pts),
        duration: optionalTime('duration', duration),
      }),
    ],
    tag: [['tags'], ({ tags }) => ({ type: 'tag', tags: checkedText('tags', tags) })],
    'custom-downstream': [['structure'], custom],
  },
  upstream: {
    reconfigure: [[], bare],
    seek: [['start', 'stop', 'rate'], (fields) => ({ type: 'seek', ...checkedRange(fields) })],
    qos: [['proportion', 'diff', 'timestamp'], checkedQos],
    latency: [['latency'], ({ latency }) => ({ type: 'latency', latency: checkedTime('latency', latency) })],
    'custom-upstream': [['structure'], custom],
  },
};

export function checkedEvent(direction: 'downstream' | 'upstream', event: unknown): EventContents {
  const forms = eventForms[direction];
  const type = (event as Fields | null | undefined)?.type;
  if (typeof type !== 'string') throw invalidArgument('event', event, 'an object with a "type"');
  const form = Object.hasOwn(forms, type) ? forms[type] : undefined;
  if (!form) {
    throw new InputError(
      `There is no ${direction} event "${type}" to push. ${suggestName(type, Object.keys(forms))}`,
    );
  }
  return form[1](checkedFields(`The event "${type}"`, event, ['type', ...form[0]]));
}
