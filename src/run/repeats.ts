// Keeps what a test says readable: no colour codes, and what is repeated only once.
import { stripVTControlCharacters } from 'node:util';
import { groupBy } from '../support/group-by.js';
import type { Message } from './outcome.js';

/** Fewer lines than this are left where they stand. */
const manyLines = 3;

/** The time and thread that start a line of GST_DEBUG, the time in a line of GLib's, and addresses. */
const incidentals = /^\d+:\d\d:\d\d\.\d{9} +\d+ +\S+|(?<=\*\*: )[\d:.]+|0x[0-9a-f]{9,}/g;

export function tidyOutput(output: string): string {
  const lines = stripVTControlCharacters(output).split('\n');
  const keyOf = (index: number): string => lines[index]!.replace(incidentals, '');
  const repeats = new Set<number>();
  for (const [first, ...others] of groupBy(lines.keys(), keyOf)) {
    if (others.length + 1 < manyLines || lines[first]!.trim() === '') continue;
    lines[first] += ` (${others.length + 1} times)`;
    for (const index of others) repeats.add(index);
  }
  // GLib puts a blank line before each message.
  return lines
    .filter((line, index) => !repeats.has(index) && !(line === '' && repeats.has(index + 1)))
    .join('\n');
}

export function withoutRepeats(messages: readonly Message[]): Message[] {
  return groupBy(messages, ({ level, text, location }) => JSON.stringify([level, text, location])).map(
    ([message, ...others]) =>
      others.length === 0 ? message : { ...message, text: `${message.text} (${others.length + 1} times)` },
  );
}
