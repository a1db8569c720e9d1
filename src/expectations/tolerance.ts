// What `time-tolerance` and the limits on pictures and sound let differ between two lines.
import { splitBufferLine, splitEventLine, timeBetween } from './explain/line-fields.js';

type Matcher = (expected: string, actual: string) => boolean;

const clockTime = /(?<==)-?\d+:\d\d:\d\d\.\d{9}/g;

/** The fields of events that hold a time as a plain number of nanoseconds. */
const timeFields: Record<string, string> = {
  gap: 'timestamp|duration',
  qos: 'timestamp|diff',
  latency: 'latency',
  seek: 'cur|start|stop|trickmode-interval',
  'segment-done': 'position',
  'instant-rate-sync-time': 'running-time|upstream-running-time',
  tag: 'duration',
};
const anyEventTimeFields = 'timestamp|running-time|stream-time';

// Inside a tag list, each sign has a backslash before it.
const numberIn = (names: string): RegExp =>
  new RegExp(String.raw`(?<= (?:${names})\\?=\\?\(gu?int64\\?\))-?\d+`, 'g');
const eventTimes = new Map(Object.entries(timeFields).map(([type, names]) => [type, numberIn(names)]));
const otherEventTimes = numberIn(anyEventTimeFields);

/** Where a line has times, and from which place on: raw content before them may look like one. */
function timesIn(line: string): { pattern: RegExp; from: number } | undefined {
  if (line.startsWith('buffer: '))
    return { pattern: clockTime, from: 'buffer: '.length + splitBufferLine(line).content.length };
  const type = splitEventLine(line)?.type;
  if (type === 'segment') return { pattern: clockTime, from: 0 };
  const countsOtherwise = /format=\(GstFormat\)(?!time|GST_FORMAT_TIME)/.test(line);
  if (type === undefined || type === 'caps' || countsOtherwise) return undefined;
  return { pattern: eventTimes.get(type) ?? otherEventTimes, from: 0 };
}

/** The line with a mark in the place of each time, and those times. */
function withoutTimes(line: string): [rest: string, times: string[]] {
  const times: string[] = [];
  const place = timesIn(line);
  if (!place) return [line, times];
  const rest = line
    .slice(place.from)
    .replace(place.pattern, (time) => (times.push(time), '0:00:00.000000000'));
  return [line.slice(0, place.from) + rest, times];
}

/** GST_CLOCK_TIME_NONE, signed or unsigned. No tolerance lets it match a real time. */
const noTime = /^(-1|18446744073709551615)$/;

function distance(from: string, to: string): number {
  if (from.includes(':')) return Math.abs(timeBetween(from, to));
  return noTime.test(from) === noTime.test(to) ? Math.abs(Number(BigInt(to) - BigInt(from))) : Infinity;
}

/** Makes `matches` accept times that differ by up to `seconds`. */
export function withTimeTolerance(matches: Matcher, seconds: number): Matcher {
  const tolerance = Math.round(seconds * 1e9);
  return (expected, actual) => {
    if (matches(expected, actual)) return true;
    const [[expectedRest, from], [actualRest, to]] = [withoutTimes(expected), withoutTimes(actual)];
    return (
      from.length === to.length &&
      matches(expectedRest, actualRest) &&
      from.every((time, index) => distance(time, to[index]!) <= tolerance)
    );
  };
}

/** For a flow with a limit, whose content is judged by its reference media instead. */
export function* withoutChecksums(lines: Iterable<string>): Generator<string, void> {
  for (const line of lines) {
    if (line.startsWith('stream-checksum: ')) continue;
    if (line.startsWith('reference-media: ')) yield line.replace(/, sha1=\w+/, '');
    else {
      const rest = line.replace(/^buffer: (?:checksum|content-id)=\w+(?:, )?/, 'buffer: ');
      yield rest === 'buffer: ' ? 'buffer: (empty)' : rest;
    }
  }
}
