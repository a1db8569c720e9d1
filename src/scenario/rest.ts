// On a test clock, a pipeline works off what it has and then stands still. An action that starts only then
// finds it the same in every run, however the threads were scheduled.
import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** A branch that never waits on the clock never rests. */
const mostLooks = 100;

function isWorking(thread: string): boolean {
  try {
    const status = readFileSync(`/proc/self/task/${thread}/stat`, 'latin1');
    return 'RD'.includes(status.charAt(status.lastIndexOf(')') + 2));
  } catch {
    // It has ended.
    return false;
  }
}

/** No event says that a thread has nothing left to do, so this asks the kernel. Only Linux tells. */
export async function untilThreadsRest(): Promise<void> {
  if (!existsSync('/proc/self/task')) return;
  const others = (): string[] =>
    readdirSync('/proc/self/task').filter((thread) => Number(thread) !== process.pid);
  for (let looks = 0; looks < mostLooks; looks++) {
    // The pause also lets the threads go on that wait for JavaScript.
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (!others().some(isWorking)) return;
  }
}
