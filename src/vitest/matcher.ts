// The declaration below extends Vitest's.
import type {} from 'vitest';
import { InputError, messageOf } from '../support/input-error.js';
import { TestFlow } from './test-flow.js';

declare module 'vitest' {
  // Vitest 4 and 5 give it different type parameters. With none, this merges with either.
  interface Matchers {
    /** Ends the logs of the `flow` fixture, and compares them with their expectations. */
    toMatchFlow(): Promise<void>;
  }
}

interface MatcherResult {
  readonly pass: boolean;
  readonly message: () => string;
}

/** Works on the flow alone: under concurrency, the global `expect` may believe it is in another test. */
export function toMatchFlow(this: { readonly isNot?: boolean }, flow: unknown): Promise<MatcherResult> {
  if (this.isNot) throw new InputError('toMatchFlow cannot be negated: nearly any fault would pass.');
  if (!(flow instanceof TestFlow)) {
    throw new InputError(
      'toMatchFlow takes the "flow" fixture of validateflow/vitest. For a flow from createFlow, await flow.verify().',
    );
  }
  return flow.verify().then(
    () => ({ pass: true, message: () => 'The flow matches.' }),
    (error: unknown) => ({ pass: false, message: () => messageOf(error) }),
  );
}
