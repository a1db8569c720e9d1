import { formatTime } from '../../flow/time.js';
import { c } from '../../gst/functions.js';
import { constants } from '../../gst/layouts.js';
import { enumValue } from '../../gst/value.js';
import { noTime } from '../../syntax/clock-time.js';
import { stringValue } from '../../syntax/structure.js';
import { defineAction, type ActionContext } from '../define-action.js';

const seekTypes = ['none', 'set', 'end'] as const;
const tolerance = 1_000_000n;

async function checkLanding(context: ActionContext, start: bigint): Promise<void> {
  const position = await context.scenario.pipeline.position();
  if (position === undefined || (position >= start - tolerance && position <= start + tolerance)) return;
  const details = `An accurate seek to ${formatTime(start)} landed at ${formatTime(position)}.`;
  context.report('event::seek-result-position-wrong', details);
}

export const seek = defineAction({
  name: 'seek',
  description: 'Seeks in time. After a flushing seek, the next action waits until the sinks have data again.',
  parameters: {
    start: {
      type: 'offset',
      required: true,
      description: 'Where the segment starts. With start_type=end, 0 or negative.',
    },
    flags: { type: 'value', required: true, description: 'GstSeekFlags, such as accurate+flush.' },
    stop: { type: 'offset', description: 'Where the segment stops. By default, at the end.' },
    rate: { type: 'number', description: 'The speed; negative plays backwards. 1.0 by default.' },
    start_type: { type: seekTypes, description: 'How start is meant. set by default.' },
    stop_type: { type: seekTypes, description: 'How stop is meant. set by default.' },
  },
  async run(
    { start, stop = noTime, rate = 1, flags: written, start_type = 'set', stop_type = 'set' },
    context,
  ) {
    const { scenario } = context;
    const { pipeline, playback, settings } = scenario;
    if (rate === 0) throw new Error('rate cannot be 0. To stand still, use pause.');
    if ((start < 0n && start_type === 'set') || (stop < 0n && stop_type === 'set'))
      throw new Error('A negative position counts from the end. Add start_type=end or stop_type=end.');
    if (start_type === 'set' && stop_type === 'set' && start !== noTime && start > stop) {
      throw new Error(
        `start (${formatTime(start)}) is after stop (${formatTime(stop)}). To play backwards, use a negative rate.`,
      );
    }
    const flags = enumValue('GstSeekFlags', written.value, 'flags');
    const typeOf = (name: string): number => enumValue('GstSeekType', stringValue(name), name);
    const event = c.gst_event_new_seek(
      rate,
      constants.GST_FORMAT_TIME,
      flags,
      typeOf(start_type),
      BigInt.asUintN(64, start),
      typeOf(stop_type),
      BigInt.asUintN(64, stop),
    );
    if (!event) throw new Error('GStreamer refuses this combination of flags and positions.');
    const isFlushing = (flags & constants.GST_SEEK_FLAG_FLUSH) !== 0;

    const send = (): Promise<boolean> => pipeline.sendEvent(event);
    await scenario.seeking(c.gst_event_get_seqnum(event));
    const isHandled = await (isFlushing ? playback.flushing(send) : send());
    await scenario.seeking(undefined);

    if (!isHandled) {
      const details = `No element handled the seek to ${formatTime(start)}. The source may not be seekable, or the pipeline not yet paused.`;
      context.report('event::seek-not-handled', details);
      return;
    }
    const isExact =
      isFlushing &&
      flags & constants.GST_SEEK_FLAG_ACCURATE &&
      rate > 0 &&
      start_type === 'set' &&
      start !== noTime;
    if (isExact && playback.target === 'paused' && !settings.ignoreInvalidPositions)
      await checkLanding(context, start);
  },
});
