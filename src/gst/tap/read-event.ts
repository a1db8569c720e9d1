import type { EventRecord, Segment } from '../../flow/records.js';
import { splitStructure } from '../../flow/serialized-structure.js';
import { recordEnd, type Batch } from '../../host/records.js';
import { constants, offsets, sizes } from '../layouts.js';
import { recordOffsets, recordSizes } from './record-layout.js';

export interface PadEvent extends EventRecord {
  readonly seqnum: number;
  readonly isSerialized: boolean;
  readonly isSticky: boolean;
  /** Also true of a type that goes both ways, such as a flush, on its way up. */
  readonly travelsUpstream: boolean;
}

function readSegment(view: DataView, at: number, format: string): Segment {
  const amount = (member: 'base' | 'offset' | 'start' | 'stop' | 'time' | 'position' | 'duration'): bigint =>
    view.getBigUint64(at + offsets[`GstSegment.${member}`], true);
  return {
    format: (format || 'undefined').toUpperCase(),
    flags: view.getUint32(at + offsets['GstSegment.flags'], true),
    rate: view.getFloat64(at + offsets['GstSegment.rate'], true),
    appliedRate: view.getFloat64(at + offsets['GstSegment.applied_rate'], true),
    ...{ base: amount('base'), offset: amount('offset'), start: amount('start'), stop: amount('stop') },
    ...{ time: amount('time'), position: amount('position'), duration: amount('duration') },
  };
}

export function readEvent(batch: Batch, at: number): PadEvent {
  const member = (name: 'type' | 'seqnum' | 'travels_upstream' | 'name_size'): number =>
    batch.view.getUint32(at + recordOffsets[`VfEventRecord.${name}`], true);
  const name = at + recordSizes.VfEventRecord;
  const [body, end] = [name + member('name_size'), recordEnd(batch, at)];
  const textFrom = (start: number): string => batch.bytes.toString('utf8', start, end);
  const event = {
    type: batch.bytes.toString('utf8', name, body),
    upstream: !(member('type') & constants.GST_EVENT_TYPE_DOWNSTREAM),
    seqnum: member('seqnum'),
    isSerialized: (member('type') & constants.GST_EVENT_TYPE_SERIALIZED) !== 0,
    isSticky: (member('type') & constants.GST_EVENT_TYPE_STICKY) !== 0,
    travelsUpstream: member('travels_upstream') !== 0,
  };
  if (event.type === 'segment')
    return { ...event, segment: readSegment(batch.view, body, textFrom(body + sizes.GstSegment)) };
  return body === end ? event : { ...event, structure: splitStructure(textFrom(body)) };
}
