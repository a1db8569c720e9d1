// Asked which caps it takes, a codec must pass on what the next element demands of size and rate.
import type { CapsAnswer, SerializedStructure } from '../../flow/records.js';
import { joinStructure, plainField, splitAtCommas } from '../../flow/serialized-structure.js';
import type { Report } from '../pad-check.js';
import { keptFields } from './codec-caps.js';

type Interval = readonly [least: number, most: number];
const largestInt = 2 ** 31 - 1;

function amountOf(text: string): number {
  const [numerator, denominator = '1'] = text.replace(/^\(\w+\)/, '').split('/');
  return Number(numerator) / Number(denominator);
}

/** The amounts that a value such as `64`, `[ 1, 320 ]` or `{ 25/1, 30/1 }` allows. */
function intervalsOf(value: string): Interval[] {
  const items = /^[[{]/.test(value) ? splitAtCommas(value.slice(1, -1).trim()) : undefined;
  if (!items) return [[amountOf(value), amountOf(value)]];
  if (value.startsWith('[')) return [[amountOf(items[0]!), amountOf(items[1]!)]];
  return items.flatMap((item) => intervalsOf(item.replace(/^\(\w+\)/, '')));
}

function overlap(first: string, second: string): boolean {
  const others = intervalsOf(second);
  return intervalsOf(first).some(([least, most]) => others.some(([from, to]) => least <= to && from <= most));
}

/** The fields of `wanted` that `offer` goes against. An offer that still leaves a choice goes against none. */
function conflicts(offer: SerializedStructure, wanted: SerializedStructure): string[] {
  return keptFields(wanted).filter((field) => {
    const [offered, allowed] = [plainField(offer, field), plainField(wanted, field)];
    if (allowed === undefined) return false;
    if (offered !== undefined) return !/^[[{]/.test(offered) && !overlap(offered, allowed);
    const isAnything = intervalsOf(allowed).some(([least, most]) => least <= 1 && most >= largestInt);
    return field !== 'pixel-aspect-ratio' && !isAnything;
  });
}

function canMeet(first: SerializedStructure, second: SerializedStructure): boolean {
  return keptFields(second).every((field) => {
    const [one, other] = [plainField(first, field), plainField(second, field)];
    return one === undefined || other === undefined || overlap(one, other);
  });
}

export function checkProxying({ filter, answer, downstream }: CapsAnswer, report: Report): void {
  const asked = downstream.filter(
    (wanted) => filter.length === 0 || filter.some((allowed) => canMeet(allowed, wanted)),
  );
  const pairs = asked.flatMap((wanted) =>
    answer
      .filter((offer) => keptFields(offer)[0] === keptFields(wanted)[0])
      .map((offer) => ({ wanted, offer, fields: conflicts(offer, wanted) })),
  );
  const [first] = pairs;
  if (!first || pairs.some(({ fields }) => fields.length === 0)) return;
  const demands = first.fields.map((field) => `${field}=${plainField(first.wanted, field)}`).join(', ');
  report(
    'caps::not-proxying-fields',
    `The next element takes only ${demands}, but a caps query was answered with ${joinStructure(first.offer)}`,
  );
}
