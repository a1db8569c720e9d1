// Explaining a long failure takes seconds. On the main thread, that would hold up every other test of the run.
import { readFileSync, statSync } from 'node:fs';
import { InputError, type Location } from '../support/input-error.js';
import { builtFile } from '../support/installation.js';
import { sameBytes } from './compare.js';
import type { Comparison } from './comparison.js';
import { explainFiles } from './explain-files.js';
import type { Explanation } from './explanation.js';

export interface ExplainRequest {
  readonly expected: { readonly file: string };
  readonly actual: { readonly file: string };
  readonly comparison: Comparison | undefined;
}

export type ExplainAnswer =
  | { readonly explanation: Explanation | undefined }
  | { readonly reason: string; readonly location: Location | undefined };

/** Shorter logs are explained in about the time that a thread takes to start. */
const bytesWorthAThread = 512 * 1024;

function askThread(request: ExplainRequest): Promise<ExplainAnswer> {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  // As text, since a thread cannot load a file from inside the single executable. Options may hold functions.
  const source = readFileSync(builtFile('explain-thread.cjs'), 'utf8');
  const thread = new Worker(source, { eval: true, execArgv: [], workerData: JSON.stringify(request) });
  return new Promise((resolve, reject) => {
    thread.once('message', resolve).once('error', reject);
    thread.once('exit', () =>
      reject(new Error('The thread that compares two logs ended without an answer.')),
    );
  });
}

/** Undefined when the two match. */
export async function explainAside(request: ExplainRequest): Promise<Explanation | undefined> {
  const { expected, actual, comparison } = request;
  const isLong = [expected, actual].some(
    ({ file }) => (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > bytesWorthAThread,
  );
  if (!isLong) return explainFiles(expected, actual, comparison);
  if (sameBytes(expected, actual)) return undefined;
  const answer = await askThread(request);
  if ('reason' in answer) throw new InputError(answer.reason, answer.location);
  return answer.explanation;
}
