import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/support/input-error.js';
import { parseStructure } from '../../src/syntax/parse-structure.js';

export const start = { file: 'a.validatetest', line: 1 };
export const parse = (text) => parseStructure(text, start);
export const field = (value) => parse(`s, f=${value}`).fields[0];

/** The same cases on every run. PROPERTY_SEED and PROPERTY_RUNS try others. */
export function checkProperty(property, runs = 500) {
  return fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? runs),
  });
}

/** The input error that `action` throws. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return expect.unreachable('the input was accepted');
}

/** Parsed data without what only says how it was written. */
export const meaning = (data) =>
  JSON.parse(
    JSON.stringify(data, (key, value) => (key === 'location' || key === 'cast' ? undefined : value)),
  );
