import { formatTime } from '../../flow/time.js';
import { suspendMainContext } from '../../gst/main-context.js';
import type { TestClock } from '../../gst/test-clock.js';
import { defineAction } from '../define-action.js';
import { untilThreadsRest } from '../../gst/rest.js';
import type { RunningScenario } from '../running-scenario.js';

const usedClocks = (): Set<TestClock> => new Set();

/** Resolves to the test clock, once something waits on it. */
export async function awaitClockWaiter(scenario: RunningScenario): Promise<TestClock> {
  const { clock, inbox } = scenario;
  if (!clock)
    throw new Error(
      'This pipeline has no test clock. It gets one if its own scenario has crank-clock or wait on-clock.',
    );
  // Every branch gets to start before time first moves.
  const used = scenario.kept(usedClocks);
  if (!used.has(clock)) await untilThreadsRest();
  used.add(clock);
  // gst-validate cranks on the thread of the main context, and tests count on nothing being dispatched meanwhile.
  await suspendMainContext();
  await inbox.besides(clock.waiter(), { willBeDone: () => clock.hasWaiter, keepsStill: true });
  return clock;
}

export const crankClock = defineAction({
  name: 'crank-clock',
  description:
    'Waits until something waits on the clock, moves time on to that moment and wakes it. A scenario with this action runs on a GstTestClock.',
  parameters: {
    'expected-time': { type: 'time', description: 'What the clock must show afterwards.' },
    'expected-elapsed-time': { type: 'time', description: 'How far the clock must have moved.' },
  },
  async run({ 'expected-time': expectedTime, 'expected-elapsed-time': expectedStep }, { scenario }) {
    const clock = await awaitClockWaiter(scenario);
    const before = clock.time;
    if (!(await clock.crank()))
      throw new Error('The clock could not be cranked: what waited on it left meanwhile.');
    const { time } = clock;
    if (expectedStep !== undefined && time - before !== expectedStep) {
      throw new Error(
        `The clock moved by ${formatTime(time - before)}, not by the expected ${formatTime(expectedStep)}.`,
      );
    }
    if (expectedTime !== undefined && time !== expectedTime) {
      throw new Error(`The clock shows ${formatTime(time)}, not the expected ${formatTime(expectedTime)}.`);
    }
  },
});
