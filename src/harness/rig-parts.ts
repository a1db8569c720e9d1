// The parts that not every harness has. Each throws if it is missing, and says how to get it.
import type { InputPad, OutputPad } from '../gst/harness/loose-pads.js';
import type { Rig } from '../gst/harness/rig.js';
import type { TestClock } from '../gst/test-clock.js';
import { InputError } from '../support/input-error.js';

export function inputOf({ input }: Rig): InputPad {
  if (input) return input;
  const cause = 'The harness has no input: its first element has no free sink pad.';
  throw new InputError(`${cause} For a pad on request, start with "identity ! ".`);
}

export function outputOf({ output }: Rig): OutputPad {
  if (output) return output;
  const cause = 'The harness has no output: no element has a free source pad.';
  throw new InputError(`${cause} For one on request or at run time, end with " ! identity".`);
}

export function clockOf({ clock }: Rig): TestClock {
  if (clock) return clock;
  throw new InputError("The system clock cannot be moved. Leave out clock: 'system'.");
}
