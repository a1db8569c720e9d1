import { stateNames, type State } from '../../gst/element.js';
import { defineAction, type ActionContext } from '../define-action.js';

async function changeState(context: ActionContext, state: State): Promise<void> {
  const { playback, monitor, settings, inbox } = context.scenario;
  const errorsBefore = monitor.errorCount;
  if (await playback.change(state)) return;
  const details = `The pipeline did not go to ${state.toUpperCase()}.`;
  // Stored tests match the second sentence.
  if (settings.allowErrors && monitor.errorCount > errorsBefore)
    throw new Error(`${details} Error message happened while executing action.`);
  context.report('state::change-failure', details);
  // Takes the error that came with the failure, which ends the scenario.
  if (monitor.errorCount > errorsBefore) await inbox.until(() => false);
}

const play = defineAction({
  name: 'play',
  description: 'Sets the pipeline to PLAYING, and waits until it is.',
  run: (_, context) => changeState(context, 'playing'),
});

const pause = defineAction({
  name: 'pause',
  description: 'Sets the pipeline to PAUSED, and waits until it has prerolled.',
  parameters: {
    duration: {
      type: 'time',
      description: 'Plays again after this long. The next action does not wait for that.',
    },
  },
  async run({ duration = 0n }, context) {
    const { playback } = context.scenario;
    await changeState(context, 'paused');
    if (duration > 0n) playback.resumeAfter(Number(duration) / 1e6);
  },
});

const setState = defineAction({
  name: 'set-state',
  description: 'Sets the pipeline to a state, and waits until it is there.',
  parameters: { state: { type: stateNames, required: true, description: 'The state to go to.' } },
  run: ({ state }, context) => changeState(context, state),
});

const stop = defineAction({
  name: 'stop',
  description: 'Ends the test, and sets the pipeline to NULL.',
  run: (_, context) => context.stop(),
});

export const stateActions = [play, pause, setState, stop];
