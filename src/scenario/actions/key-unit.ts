import { keyUnitEvents } from '../../gst/events.js';
import { c } from '../../gst/functions.js';
import type { Pad } from '../../gst/pad.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import { noTime } from '../../syntax/clock-time.js';
import { defineAction } from '../define-action.js';
import { findTargets, hasTarget, padNamed, targetParameters } from '../targets.js';

/** An encoder may have had one frame under way when it announced the key unit. */
const toleratedFrames = 1;

/** An encoder passes the request downstream just before the key unit. */
function whenKeyUnit(pad: Pad): Promise<void> {
  return new Promise((resolve, reject) => {
    let framesSince: number | undefined;
    const stop = watchPad(
      pad.address,
      {
        event({ structure, travelsUpstream }) {
          if (structure?.name === 'GstForceKeyUnit' && !travelsUpstream) framesSince ??= 0;
        },
        buffer({ flags }) {
          if (framesSince === undefined) return;
          const isKeyUnit = !flags.includes('delta-unit');
          if (!isKeyUnit && framesSince++ < toleratedFrames) return;
          framesSince = undefined;
          void stop();
          if (isKeyUnit) resolve();
          else reject(new Error(`${pad.fullName} announced a key unit, but sent none.`));
        },
      },
      { promptly: true },
    );
  });
}

export const requestKeyUnit = defineAction({
  name: 'video-request-key-unit',
  description:
    'Asks encoders for a key unit, and waits until they have made it. The target is every Video/Encoder by default.',
  parameters: {
    direction: {
      type: ['upstream', 'downstream'],
      required: true,
      description:
        'upstream sends the request into the source pad of the encoder, and downstream into its sink pad.',
    },
    ...targetParameters,
    'running-time': { type: 'time', description: 'When the key unit is wanted. At once by default.' },
    timestamp: { type: 'time', description: 'The timestamp, for a downstream request.' },
    'stream-time': { type: 'time', description: 'The stream time, for a downstream request.' },
    'all-headers': { type: 'boolean', description: 'Asks for the headers too.' },
    count: { type: 'integer', description: 'The number of the key unit.' },
    pad: { type: 'string', description: 'The pad that gets a downstream request. sink by default.' },
    srcpad: { type: 'string', description: 'The pad that the key unit leaves. src by default.' },
  },
  async run(args, { scenario }) {
    const {
      'running-time': runningTime = noTime,
      'stream-time': streamTime = noTime,
      timestamp = noTime,
    } = args;
    const { 'all-headers': allHeaders = false, count = 0 } = args;
    const encoders = findTargets(
      scenario,
      hasTarget(args) ? args : { 'target-element-klass': 'Video/Encoder' },
    );
    const requests = encoders.map(async (encoder) => {
      const output = padNamed(encoder, args.srcpad ?? 'src');
      const isUpstream = args.direction === 'upstream';
      const receiver = isUpstream ? output : padNamed(encoder, args.pad ?? 'sink');
      const event = isUpstream
        ? keyUnitEvents.gst_video_event_new_upstream_force_key_unit(runningTime, allHeaders, count)
        : keyUnitEvents.gst_video_event_new_downstream_force_key_unit(
            timestamp,
            streamTime,
            runningTime,
            allHeaders,
            count,
          );
      const made = whenKeyUnit(output);
      const sent = c.gst_pad_send_event.blocking(receiver.address, event).then((isTaken) => {
        if (!isTaken) throw new Error(`${receiver.fullName} refused the request for a key unit.`);
      });
      await Promise.all([made, sent]);
    });
    await scenario.inbox.during(Promise.all(requests));
  },
});
