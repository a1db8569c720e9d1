// The questions and answers of queries that a test passes in, checked and with their defaults filled in.
import { checkCaps } from '../gst/harness/loose-pads.js';
import type { QueryContents, QueryType } from '../gst/harness/query-forms.js';
import { invalidArgument } from '../streams/tap-options.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { checkedFields, checkedText, checkedTime, type Fields } from './arguments.js';

type Check<Value> = (name: string, value: unknown) => Value;
type Checks<Contents> = { readonly [Name in keyof Contents]: Check<Contents[Name]> };

const formats = ['time', 'bytes', 'default', 'buffers', 'percent'];

const format: Check<string> = (name, value = 'time') => {
  if (formats.includes(value as string)) return value as string;
  throw invalidArgument(name, value, `one of ${formats.join(', ')}`);
};
const flag: Check<boolean> = (name, value) => {
  if (typeof value === 'boolean') return value;
  throw invalidArgument(name, value, 'true or false');
};
const names: Check<string[]> = (name, value) => {
  if (Array.isArray(value)) return value.map((item) => checkedText(name, item));
  throw invalidArgument(name, value, 'an array of names');
};
const amount: Check<bigint | null> = (name, value) => (value === null ? null : checkedTime(name, value));
const optional =
  <Value>(check: Check<Value>, fallback: unknown): Check<Value> =>
  (name, value = fallback) =>
    check(name, value);
const caps =
  (need: 'fixed' | 'any'): Check<string> =>
  (name, value) => (checkCaps(checkedText(name, value), need), value as string);

const checks: {
  readonly [Type in QueryType]: [Checks<QueryContents[Type][0]>, Checks<QueryContents[Type][1]>];
} = {
  latency: [{}, { live: flag, min: optional(checkedTime, 0), max: optional(amount, null) }],
  position: [{ format }, { value: amount }],
  duration: [{ format }, { value: amount }],
  seeking: [{ format }, { seekable: flag, start: optional(amount, 0), stop: optional(amount, null) }],
  convert: [{ format, value: amount, toFormat: format }, { value: amount }],
  caps: [{ filter: optional(caps('any'), 'ANY') }, { caps: caps('any') }],
  'accept-caps': [{ caps: caps('fixed') }, { accepted: flag }],
  allocation: [{ caps: caps('fixed') }, { metas: names }],
  drain: [{}, {}],
  custom: [{ structure: checkedText }, { structure: checkedText }],
};

function checked(what: string, given: unknown, fieldChecks: object): Fields {
  const fields = checkedFields(what, given, Object.keys(fieldChecks));
  const entries = Object.entries(fieldChecks as Record<string, Check<unknown>>);
  return Object.fromEntries(entries.map(([name, check]) => [name, check(name, fields[name])]));
}

export function checkedQueryType(type: unknown): QueryType {
  if (Object.hasOwn(checks, checkedText('type', type))) return type as QueryType;
  throw new InputError(
    `There is no query "${String(type)}". ${suggestName(String(type), Object.keys(checks))}`,
  );
}

export const checkedQuestion = (type: QueryType, question: unknown): Fields =>
  checked(`The query "${type}"`, question, checks[type][0]);

export const checkedAnswer = (type: QueryType, answer: unknown): Fields =>
  checked(`The answer to "${type}"`, answer, checks[type][1]);

/** These go downstream only, after the data that was pushed before them. */
export const travelsWithData = (type: QueryType): boolean => type === 'allocation' || type === 'drain';
