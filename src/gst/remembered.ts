// Spares a round trip for what never changes while a process runs.
import { perProcess } from '../host/test-process.js';

const answers = perProcess(() => new Map<string, unknown>());

/** A type may be registered later, so only a truthy answer is kept. */
export function remembered<T>(question: string, ask: () => T): T {
  if (!answers().get(question)) answers().set(question, ask());
  return answers().get(question) as T;
}
