// The times of actions on a timeline, which may be frame numbers such as `f30`.
import type { ParameterReader } from '../../../scenario/define-action.js';
import { asClockTime, noTime } from '../../../syntax/clock-time.js';
import type { NumberLookup } from '../../../syntax/expression.js';
import { numberOf } from '../../../syntax/field-values.js';
import type { Field } from '../../../syntax/structure.js';
import { ges } from '../libges.js';
import type { Timeline } from '../timeline.js';

/** Nanoseconds, or a frame. */
export type Time = bigint | { readonly frame: bigint };

export function timeOrFrame(readTime: (field: Field, lookup: NumberLookup) => bigint): ParameterReader<Time> {
  return {
    name: 'time or frame',
    read(field, lookup) {
      const frame = field.value.kind === 'scalar' ? /^f(\d{1,15})$/.exec(field.value.text)?.[1] : undefined;
      return frame === undefined ? readTime(field, lookup) : { frame: BigInt(frame) };
    },
  };
}

/** Seconds are rounded as in every other action. */
export const roundedTime = timeOrFrame(asClockTime);

/** GES cuts seconds off at the nanosecond where it adds something, and stored logs show that. */
export const truncatedTime = timeOrFrame((field, lookup) => {
  const [time, { value }] = [asClockTime(field, lookup), field];
  const isSeconds = value.kind === 'scalar' && value.type === 'double' && time !== noTime;
  return isSeconds ? BigInt(Math.trunc(numberOf(value)! * 1e9)) : time;
});

/** A frame counts at the rate of the timeline. */
export async function nanoseconds(timeline: Timeline, time: Time): Promise<bigint> {
  return typeof time === 'bigint' ? time : ges.ges_timeline_get_frame_time(timeline.address, time.frame);
}

/** For a place in the timeline, where "none" means nothing. */
export async function positionIn(timeline: Timeline, time: Time): Promise<bigint> {
  const position = await nanoseconds(timeline, time);
  if (position === noTime)
    throw new Error('-1 is no place in a timeline. Use seconds such as 1.5, or a frame such as f30.');
  return position;
}
