import { seek } from '../../../scenario/actions/seek.js';
import { defineAction, type ActionParameters } from '../../../scenario/define-action.js';
import { asOffset } from '../../../scenario/parameters.js';
import { sessionOf } from '../session.js';
import { nanoseconds, timeOrFrame, type Time } from './times.js';

const bounds = ['start', 'stop'];
const type = timeOrFrame(asOffset);

/** The common action, which here takes frame numbers too. */
export const seekInFrames = defineAction<ActionParameters>({
  ...seek,
  parameters: Object.fromEntries(
    Object.entries(seek.parameters ?? {}).map(([name, parameter]) => [
      name,
      bounds.includes(name) ? { ...parameter, type } : parameter,
    ]),
  ),
  async run(args, context) {
    const converted = { ...args };
    for (const name of bounds) {
      const time = args[name] as Time | undefined;
      if (typeof time === 'object')
        converted[name] = await nanoseconds(sessionOf(context.scenario).timeline, time);
    }
    await seek.run(converted, context);
  },
});
