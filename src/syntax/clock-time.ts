import { evaluate, type NumberLookup } from './expression.js';
import { invalidValue } from './field-values.js';
import { locating } from '../support/input-error.js';
import { isIntegerType, parseDouble, parseInteger } from './scalar-types.js';
import type { Field } from './structure.js';

/** GST_CLOCK_TIME_NONE. */
export const noTime = 2n ** 64n - 1n;

/** Reads `H:MM:SS.NNNNNNNNN` as nanoseconds. */
export function parseTime(text: string): bigint | undefined {
  const match = /^(\d+):(\d\d?):(\d\d?)\.(\d{1,9})$/.exec(text);
  if (!match) return undefined;
  const [, hours = '', minutes = '', seconds = '', fraction = ''] = match;
  const wholeSeconds = BigInt(hours) * 3600n + BigInt(Number(minutes) * 60 + Number(seconds));
  return wholeSeconds * 1_000_000_000n + BigInt(fraction.padEnd(9, '0'));
}

function fromSeconds(
  seconds: number | undefined,
  round: (nanoseconds: number) => bigint,
): bigint | undefined {
  if (seconds === undefined || Number.isNaN(seconds)) return undefined;
  // An unknown duration is the largest double, so sums with it also mean "none".
  if (seconds === -1 || seconds * 1e9 >= 2 ** 64) return noTime;
  return seconds < 0 ? undefined : round(seconds * 1e9);
}

// gst-validate rounds a double up to 4 ns, and stored segments show it.
const roundUpToFour = (nanoseconds: number): bigint => (BigInt(Math.trunc(nanoseconds)) + 3n) & ~3n;
const roundToNearest = (nanoseconds: number): bigint => BigInt(Math.round(nanoseconds));

function readTime({ value }: Field, lookup: NumberLookup): bigint | undefined {
  if (value.kind !== 'scalar') return undefined;
  if (isIntegerType(value.type)) {
    const nanoseconds = parseInteger(value.text, value.type);
    if (nanoseconds === -1n) return noTime;
    return nanoseconds !== undefined && nanoseconds >= 0n && nanoseconds <= noTime ? nanoseconds : undefined;
  }
  if (value.type === 'double') return fromSeconds(parseDouble(value.text), roundUpToFour);
  return parseTime(value.text) ?? fromSeconds(evaluate(value.text, lookup), roundToNearest);
}

/** An integer is nanoseconds; a double or an expression is seconds; -1 is `noTime`. */
export function asClockTime(field: Field, lookup: NumberLookup = () => undefined): bigint {
  const time = locating(field.location, () => readTime(field, lookup));
  if (time === undefined) throw invalidValue(field, 'seconds such as 1.5, whole nanoseconds, or -1 for none');
  return time;
}
