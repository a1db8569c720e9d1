// The thread that explains two long logs. It is built into a file of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../support/input-error.js';
import type { ExplainAnswer, ExplainRequest } from './explain-aside.js';
import { explainFiles } from './explain-files.js';

function answer({ expected, actual, comparison }: ExplainRequest): ExplainAnswer {
  try {
    return { explanation: explainFiles(expected, actual, comparison) };
  } catch (error) {
    if (error instanceof InputError) return { reason: error.reason, location: error.location };
    throw error;
  }
}

parentPort?.postMessage(answer(JSON.parse(workerData as string) as ExplainRequest));
