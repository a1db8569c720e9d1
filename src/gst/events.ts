// The events that take more than one call to make. The caller owns each result.
import type { Pointer } from './declare.js';
import { c, declare } from './functions.js';
import { offsets, sizes } from './layouts.js';
import { addressOf } from './memory.js';

export const keyUnitEvents = declare('gstvideo', {
  gst_video_event_new_downstream_force_key_unit: ['pointer', 'uint64', 'uint64', 'uint64', 'boolean', 'uint'],
  gst_video_event_new_upstream_force_key_unit: ['pointer', 'uint64', 'boolean', 'uint'],
});

export function selectStreamsEvent(ids: readonly string[]): Pointer {
  // The GList and its strings lie in one block, which GStreamer copies from.
  const texts = ids.map((id) => Buffer.from(`${id}\0`));
  const block = Buffer.concat([Buffer.alloc(ids.length * sizes.GList), ...texts]);
  const start = addressOf(block);
  let textAt = ids.length * sizes.GList;
  texts.forEach((text, index) => {
    const link = index * sizes.GList;
    block.writeBigUInt64LE(start + BigInt(textAt), link + offsets['GList.data']);
    if (index + 1 < ids.length)
      block.writeBigUInt64LE(start + BigInt(link + sizes.GList), link + offsets['GList.next']);
    textAt += text.length;
  });
  return c.gst_event_new_select_streams(block);
}
