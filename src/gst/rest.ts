// A pipeline that is paused, or on a test clock, works off what it has and then stands still. What starts only then
// finds it the same in every run, however the threads were scheduled.
import { setTimeout as pause } from 'node:timers/promises';
import { currentProcess } from '../host/test-process.js';
import { inOrder, tap } from './tap/queue.js';

/** A branch that never waits for anything never rests. */
const mostLooks = 100;

/** No event says that a thread has nothing left to do, so this asks the kernel. Only Linux tells. */
export async function untilThreadsRest(): Promise<void> {
  const process = currentProcess();
  for (let looks = 0; looks < mostLooks; looks++) {
    await pause(1);
    const holdsBefore = process.holdCount;
    if (tap.vf_count_threads('RD') > 0) continue;
    // A thread that sleeps may only be waiting for Node to handle its signal.
    await inOrder();
    if (process.holdCount === holdsBefore) return;
  }
}
