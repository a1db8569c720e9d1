// Ends the streams of an `encodebin` where they are now. A plain EOS would not do: `audiorate` and `videorate`
// then fill the rest of their segment, which could be hours of silence.
import type { Element } from '../../gst/element.js';
import { c, declare } from '../../gst/functions.js';
import { constants, offsets, sizes } from '../../gst/layouts.js';
import type { Pad } from '../../gst/pad.js';
import { noTime } from '../../syntax/clock-time.js';
import { numberValue } from '../../syntax/structure.js';

const gst = declare('gstreamer', {
  gst_event_copy_segment: ['void', 'pointer', 'pointer'],
  gst_event_new_segment: ['pointer', 'pointer'],
  gst_pad_get_sticky_event: ['pointer?', 'pointer', 'int', 'uint'],
});

/** Of `videorate`, since GStreamer 1.22. */
const fillLimit = 'max-closing-segment-duplication-duration';

async function removeSegmentStop(sink: Pad): Promise<void> {
  const current = gst.gst_pad_get_sticky_event(sink.address, constants.GST_EVENT_SEGMENT, 0);
  if (!current) return;
  const segment = Buffer.alloc(sizes.GstSegment);
  gst.gst_event_copy_segment(current, segment);
  c.gst_mini_object_unref(current);
  if (segment.readBigUInt64LE(offsets['GstSegment.stop']) === noTime) return;
  segment.writeBigUInt64LE(noTime, offsets['GstSegment.stop']);
  await c.gst_pad_send_event.blocking(sink.address, gst.gst_event_new_segment(segment));
}

export async function endEncoding(encoder: Element): Promise<void> {
  for (const element of encoder.descendants)
    if (element.findProperty(fillLimit)) await element.set(fillLimit, numberValue('int', 0));
  // Side by side, since the muxer may keep one stream waiting for the other.
  const ending = encoder.pads
    .filter(({ isSource }) => !isSource)
    .map(async (sink) => {
      if (sink.currentCaps?.startsWith('audio/x-raw')) await removeSegmentStop(sink);
      await c.gst_pad_send_event.blocking(sink.address, c.gst_event_new_eos());
    });
  await Promise.all(ending);
}
