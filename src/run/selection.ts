// Which of the tests that were found are run.
import { matchesPattern } from '../flow/pad-pattern.js';
import { InputError, messageOf } from '../support/input-error.js';
import { nameOfTest, type TestSource } from './plan/test-plan.js';

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard ${text} is not valid. Use i/n, with i from 1 to n, as in 2/4`);
}

function matcher(filter: string): (name: string) => boolean {
  const isPart = (name: string): boolean => matchesPattern(`*${filter}*`, name);
  try {
    const pattern = new RegExp(filter);
    return (name) => isPart(name) || pattern.test(name);
  } catch (error) {
    if (filter.startsWith('*')) return isPart;
    throw new InputError(
      `--filter ${filter} is not valid: ${messageOf(error)}. Escape its special characters.`,
    );
  }
}

/** `tests` are in a fixed order, so dealing them out in turn gives every machine the same shards. */
export function selectTests(
  tests: readonly TestSource[],
  filters: readonly string[],
  shard: Shard | undefined,
): TestSource[] {
  const matchers = filters.map(matcher);
  const kept = tests.filter(
    (test) => matchers.length === 0 || matchers.some((matches) => matches(nameOfTest(test))),
  );
  if (kept.length === 0)
    throw new InputError(`No test matched --filter ${filters.join(' or ')}. "run --list" shows the names.`);
  return kept.filter((_, position) => !shard || position % shard.count === shard.index - 1);
}
