// Two actions that GStreamer's tests use to test gst-validate itself.
import { defineAction } from 'validateflow';

export const checkCalls = defineAction({
  name: 'priv_check-action-type-calls',
  description: 'Checks how often an action has run.',
  parameters: {
    type: { type: 'string', required: true, description: 'The action.' },
    n: { type: 'integer', required: true, description: 'How often.' },
  },
  run({ type, n }, context) {
    if (context.timesRun(type) !== n)
      throw new Error(`${type} ran ${context.timesRun(type)} times, not ${n}`);
  },
});

export const checkDepth = defineAction({
  name: 'priv_check-subaction-level',
  description: 'Checks how many loops this action is inside.',
  parameters: { level: { type: 'integer', required: true, description: 'How many.' } },
  run({ level }, { depth }) {
    if (depth !== level) throw new Error(`Expected subaction level ${level}, got ${depth}`);
  },
});
