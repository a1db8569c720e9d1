import type { EventRecord, Segment } from '../../flow/records.js';
import { splitStructure } from '../../flow/serialized-structure.js';
import { c } from '../functions.js';
import { constants, offsets } from '../layouts.js';
import { recordOffsets, recordSizes, textAt, type Batch } from './record-layout.js';

export interface PadEvent extends EventRecord {
  readonly seqnum: number;
  /** Also true of a type that goes both ways, such as a flush, on its way up. */
  readonly travelsUpstream: boolean;
}

function readSegment(view: DataView, at: number): Segment {
  const amount = (member: 'base' | 'offset' | 'start' | 'stop' | 'time' | 'position' | 'duration'): bigint =>
    view.getBigUint64(at + offsets[`GstSegment.${member}`], true);
  const format = view.getInt32(at + offsets['GstSegment.format'], true);
  return {
    format: (c.gst_format_get_name(format) ?? 'undefined').toUpperCase(),
    flags: view.getUint32(at + offsets['GstSegment.flags'], true),
    rate: view.getFloat64(at + offsets['GstSegment.rate'], true),
    appliedRate: view.getFloat64(at + offsets['GstSegment.applied_rate'], true),
    ...{ base: amount('base'), offset: amount('offset'), start: amount('start'), stop: amount('stop') },
    ...{ time: amount('time'), position: amount('position'), duration: amount('duration') },
  };
}

export function readEvent(batch: Batch, at: number): PadEvent {
  const member = (name: 'type' | 'seqnum' | 'travels_upstream' | 'body_size'): number =>
    batch.view.getUint32(at + recordOffsets[`VfEventRecord.${name}`], true);
  const [body, size] = [at + recordSizes.VfEventRecord, member('body_size')];
  const event = {
    type: c.gst_event_type_get_name(member('type')),
    upstream: !(member('type') & constants.GST_EVENT_TYPE_DOWNSTREAM),
    seqnum: member('seqnum'),
    travelsUpstream: member('travels_upstream') !== 0,
  };
  if (event.type === 'segment') return { ...event, segment: readSegment(batch.view, body) };
  return size === 0 ? event : { ...event, structure: splitStructure(textAt(batch, body, body + size)) };
}
