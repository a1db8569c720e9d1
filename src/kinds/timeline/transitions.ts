import { c, declare } from '../../gst/functions.js';
import { offsets } from '../../gst/layouts.js';
import { GValue } from '../../gst/value.js';
import { ges } from './libges.js';

const gobject = declare('gobject', { g_enum_get_value: ['pointer?', 'pointer', 'int'] });

/** They are numbered as SMPTE's wipes are, with gaps, and GES's own follow from 512 on. */
const numbers = 600;

export async function transitionNames(): Promise<string[]> {
  const type = await ges.ges_video_standard_transition_type_get_type();
  const [values, value] = [c.g_type_class_ref(type), GValue.create(type)];
  return Array.from({ length: numbers }, (_, number) => number)
    .filter((number) => gobject.g_enum_get_value(values, number))
    .map((number) => (value.memory.writeInt32LE(number, offsets['GValue.data']), String(value)));
}
