// Jest gives a test a copy of `process`, whose 'exit' never comes, and allows no new hook while a test runs.
import { privateMember } from '../taps/intercept.js';

/** Makes the test file fail with `error`, unless the returned function is called first. Nothing outside Jest. */
export function holdJestFailure(error: Error): () => void {
  const errors = privateMember<{ unhandledErrors?: unknown[] }>(
    globalThis,
    'JEST_STATE_SYMBOL',
  )?.unhandledErrors;
  errors?.push(error);
  return () => {
    if (errors?.includes(error)) errors.splice(errors.indexOf(error), 1);
  };
}
