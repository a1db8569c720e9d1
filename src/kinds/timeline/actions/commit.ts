import { defineAction } from '../../../scenario/define-action.js';
import { ges } from '../libges.js';
import { sessionOf } from '../session.js';

export const commit = defineAction({
  name: 'commit',
  description:
    'Makes the edits so far take effect. In a running pipeline, waits until the sinks have data again.',
  async run(_, { scenario }) {
    const { pipeline, inbox, monitor } = scenario;
    const { timeline, history, isRendering } = sessionOf(scenario);
    const [{ isRunning }, errorsBefore] = [pipeline, monitor.errorCount];
    if (isRunning && isRendering) throw new Error('GES takes no edits while it renders. Commit before play.');
    await history.committing();
    if (!isRunning) return void (await ges.ges_timeline_commit(timeline.address));

    let isCommitted = false;
    const stop = timeline.bin.on('commited', () => ((isCommitted = true), inbox.wake()));
    try {
      await ges.ges_timeline_commit(timeline.address);
      // A track that changed has flushed by the time of the signal, so the pipeline has lost its state by then.
      await inbox.regardless(
        () => monitor.errorCount > errorsBefore || (isCommitted && !pipeline.isChangingState),
      );
      inbox.discard('async-done');
    } finally {
      stop();
    }
  },
});
