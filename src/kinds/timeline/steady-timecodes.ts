// GES seeks a clip to its inpoint while the clip's first frame is on its way. If that frame enters timecodestamper just
// after the seek has, it uses up the seek's offset, and the time codes start from 0. So the seek waits for the frame.
import type { Pad } from '../../gst/pad.js';
import { untilThreadsRest } from '../../gst/rest.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';

function delaySeeks({ address }: Pad): void {
  let firstFrame: Promise<void> | undefined;
  const awaitFrame = (): Promise<void> =>
    new Promise((resolve) => {
      const buffer = (): void => {
        firstFrame = undefined;
        void stop();
        resolve();
      };
      const stop = watchPad(address, { buffer }, { promptly: true });
    });
  const event = ({ type }: { type: string }): void | Promise<void> => {
    // A clip starts anew whenever GES comes back to it.
    if (type === 'stream-start') firstFrame ??= awaitFrame();
    else if (type === 'seek' && firstFrame) return Promise.race([firstFrame, untilThreadsRest()]);
  };
  watchPad(address, { event }, { held: true });
}

export function steadyTimecodes(watched: WatchedPipeline): void {
  const factory = 'timecodestamper';
  watched.onPad([{ factory }], (pad, element) => {
    if (element.factoryName === factory && pad.isSource) delaySeeks(pad);
  });
}
