// On a test clock, a pipeline works off what it has and then stands still. An action that starts only then
// finds it the same in every run, however the threads were scheduled.
import { tap } from '../gst/tap/queue.js';

/** A branch that never waits on the clock never rests. */
const mostLooks = 100;

/** No event says that a thread has nothing left to do, so this asks the kernel. Only Linux tells. */
export async function untilThreadsRest(): Promise<void> {
  for (let looks = 0; looks < mostLooks; looks++) {
    // The pause also lets the threads go on that wait for Node.
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (tap.vf_count_threads('RD') <= 0) return;
  }
}
