// Cuts log lines into their fields without converting them. This runs millions of times for a long log.

/** Each is empty where the line lacks the field. */
export interface BufferFields {
  /** With its label, such as `checksum=5f3a`. Also holds whatever is no known field. */
  readonly content: string;
  readonly size: string;
  readonly dts: string;
  readonly pts: string;
  readonly dur: string;
  readonly flags: string;
  readonly meta: string;
}

const prefixLength = 'buffer: '.length;
const time = String.raw`-?\d+:\d\d:\d\d\.\d{9}`;
const field = (name: string, value: string): string => `(?:(?:, |(?<=^buffer: ))${name}=(${value}))?`;
const afterContent = new RegExp(
  `${field('size', '\\d+')}${field('dts', time)}${field('pts', time)}${field('dur', time)}` +
    `${field('flags', '[^,]+')}${field('meta', '.+')}$`,
  'sy',
);

export function splitBufferLine(line: string): BufferFields {
  // Raw content may hold commas: it ends at the first one after which the rest reads as fields.
  let end = line.startsWith('c', prefixLength) ? line.indexOf(', ', prefixLength) : prefixLength;
  for (; end >= 0; end = line.indexOf(', ', end + 1)) {
    afterContent.lastIndex = end;
    const match = afterContent.exec(line);
    if (!match) continue;
    return {
      content: line.slice(prefixLength, end),
      size: match[1] ?? '',
      dts: match[2] ?? '',
      pts: match[3] ?? '',
      dur: match[4] ?? '',
      flags: match[5] ?? '',
      meta: match[6] ?? '',
    };
  }
  const content = line === 'buffer: (empty)' ? '' : line.slice(prefixLength);
  return { content, size: '', dts: '', pts: '', dur: '', flags: '', meta: '' };
}

export function hasContentId({ content }: BufferFields): boolean {
  return content.startsWith('content-id=');
}

export function splitEventLine(line: string): { type: string; body: string } | undefined {
  const match = /^event ([\w.-]{1,80}): /.exec(line);
  return match ? { type: match[1]!, body: line.slice(match[0].length) } : undefined;
}

function digits(text: string, start: number, end: number): number {
  let value = 0;
  for (let index = start; index < end; index++) value = value * 10 + text.charCodeAt(index) - 0x30;
  return value;
}

const sign = (time: string): number => (time.charCodeAt(0) === 0x2d ? -1 : 1);

function wholeSeconds(time: string): number {
  const end = time.length - 10;
  const hours = digits(time, sign(time) < 0 ? 1 : 0, end - 6);
  return hours * 3600 + digits(time, end - 5, end - 3) * 60 + digits(time, end - 2, end);
}

/** `to - from` in nanoseconds. Seconds are subtracted apart, so that it is exact for 64-bit times too. */
export function timeBetween(from: string, to: string): number {
  const seconds = sign(to) * wholeSeconds(to) - sign(from) * wholeSeconds(from);
  const fraction =
    sign(to) * digits(to, to.length - 9, to.length) - sign(from) * digits(from, from.length - 9, from.length);
  return seconds * 1e9 + fraction;
}

/** Rounded beyond 2^53. */
export function nanosecondsOf(time: string): number {
  return sign(time) * (wholeSeconds(time) * 1e9 + digits(time, time.length - 9, time.length));
}

/** Passing the hash of what came before gives the hash of both texts in a row. */
export function hashOf(text: string, hash: number = 0): number {
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
