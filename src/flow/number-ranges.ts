// The numbers that flow options take.

export interface NumberRange {
  readonly accepts: (value: unknown) => boolean;
  readonly expected: string;
}

const range = (expected: string, holds: (value: number) => boolean): NumberRange => ({
  accepts: (value) => typeof value === 'number' && Number.isFinite(value) && holds(value),
  expected,
});

/** The ranges leave out limits that anything would meet. */
export const numberRanges = {
  seconds: range('seconds, 0 or more, such as 0.001', (value) => value >= 0),
  decibels: range('a number of dB above 0, such as 40', (value) => value > 0),
  similarity: range('a number above 0 and at most 1, such as 0.98', (value) => value > 0 && value <= 1),
  count: range('a whole number, 1 or more', (value) => Number.isInteger(value) && value >= 1),
};
