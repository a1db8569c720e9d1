// New buffers and events. The caller owns each, until it pushes it.
import { perProcess } from '../../host/test-process.js';
import { noTime } from '../../syntax/clock-time.js';
import { InputError } from '../../support/input-error.js';
import { bufferFlagBit } from '../buffer-flags.js';
import type { Pointer } from '../declare.js';
import { c } from '../functions.js';
import { constants, offsets, sizes } from '../layouts.js';
import { writeBytes } from '../memory.js';
import { native } from './functions.js';

export interface BufferContents {
  readonly data: Uint8Array;
  readonly pts: bigint;
  readonly dts: bigint;
  readonly duration: bigint;
  readonly flags: readonly string[];
}

/** An event with nothing left to default. */
export type EventContents =
  | { readonly type: 'stream-start'; readonly id: string }
  | { readonly type: 'eos' | 'flush-start' | 'flush-stop' | 'reconfigure' }
  | ({ readonly type: 'segment'; readonly format: 'time' | 'bytes' } & SegmentContents)
  | { readonly type: 'gap'; readonly pts: bigint; readonly duration: bigint }
  | { readonly type: 'tag'; readonly tags: string }
  | { readonly type: 'custom-downstream' | 'custom-upstream'; readonly structure: string }
  | { readonly type: 'latency'; readonly latency: bigint }
  | { readonly type: 'qos'; readonly proportion: number; readonly diff: bigint; readonly timestamp: bigint }
  | { readonly type: 'seek'; readonly rate: number; readonly start: bigint; readonly stop: bigint };

type SegmentContents = Readonly<Record<'start' | 'stop' | 'time' | 'base', bigint>> & {
  readonly rate: number;
};

export function makeBuffer(contents: BufferContents): Pointer {
  const { data, flags } = contents;
  const buffer = data.length === 0 ? c.gst_buffer_new() : c.gst_buffer_new_memdup(data, data.length);
  const { pts, dts, duration } = contents;
  writeBytes(buffer + BigInt(offsets['GstBuffer.pts']), BigUint64Array.of(pts, dts, duration));
  // Also clears the tag-memory flag that adding the memory set.
  const bits = flags.reduce((all, flag) => all | bufferFlagBit(flag), 0);
  writeBytes(buffer + BigInt(offsets['GstMiniObject.flags']), Uint32Array.of(bits));
  return buffer;
}

function makeSegment(contents: SegmentContents, format: 'time' | 'bytes'): Pointer {
  const segment = new Uint8Array(sizes.GstSegment);
  c.gst_segment_init(segment, format === 'time' ? constants.GST_FORMAT_TIME : constants.GST_FORMAT_BYTES);
  const view = new DataView(segment.buffer);
  for (const amount of ['start', 'stop', 'time', 'base'] as const) {
    view.setBigUint64(offsets[`GstSegment.${amount}`], contents[amount], true);
  }
  view.setBigUint64(offsets['GstSegment.position'], contents.start, true);
  view.setFloat64(offsets['GstSegment.rate'], contents.rate, true);
  return native.gst_event_new_segment(segment);
}

function makeSeek(rate: number, start: bigint, stop: bigint): Pointer {
  const { GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SEEK_FLAG_ACCURATE, GST_SEEK_TYPE_SET: set } = constants;
  const flags = GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE;
  return c.gst_event_new_seek(rate, GST_FORMAT_TIME, flags, set, start, set, stop)!;
}

/** The inputs of a harness play together, so they are one group. */
const groupId = perProcess(() => native.gst_util_group_id_next());

function makeStreamStart(id: string): Pointer {
  const event = native.gst_event_new_stream_start(id);
  native.gst_event_set_group_id(event, groupId());
  return event;
}

function parsed(result: Pointer | null, text: string, example: string): Pointer {
  if (result) return result;
  throw new InputError(`GStreamer cannot read "${text}". Write it as in: ${example}`);
}

export function makeStructure(text: string): Pointer {
  return parsed(c.gst_structure_from_string(text, null), text, 'name, count=1');
}

export function makeEvent(event: EventContents): Pointer {
  switch (event.type) {
    case 'stream-start':
      return makeStreamStart(event.id);
    case 'eos':
      return c.gst_event_new_eos();
    case 'flush-start':
      return c.gst_event_new_flush_start();
    case 'flush-stop':
      return c.gst_event_new_flush_stop(true);
    case 'reconfigure':
      return native.gst_event_new_reconfigure();
    case 'segment':
      return makeSegment(event, event.format);
    case 'gap':
      return native.gst_event_new_gap(event.pts, event.duration);
    case 'tag': {
      const tags = native.gst_tag_list_new_from_string(`taglist, ${event.tags}`);
      return native.gst_event_new_tag(parsed(tags, event.tags, 'title="A title", track-number=(uint)1'));
    }
    case 'custom-downstream':
    case 'custom-upstream': {
      const { GST_EVENT_CUSTOM_DOWNSTREAM: down, GST_EVENT_CUSTOM_UPSTREAM: up } = constants;
      return c.gst_event_new_custom(
        event.type === 'custom-upstream' ? up : down,
        makeStructure(event.structure),
      );
    }
    case 'latency':
      return native.gst_event_new_latency(event.latency);
    case 'qos': {
      const type = event.diff > 0n ? constants.GST_QOS_TYPE_UNDERFLOW : constants.GST_QOS_TYPE_OVERFLOW;
      return native.gst_event_new_qos(type, event.proportion, event.diff, event.timestamp);
    }
    case 'seek':
      return makeSeek(event.rate, event.start, event.stop);
  }
}

export const defaultSegment: EventContents = {
  ...{ type: 'segment', format: 'time', rate: 1 },
  ...{ start: 0n, stop: noTime, time: 0n, base: 0n },
};
