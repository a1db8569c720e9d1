// Properties that follow a curve over time.
import { stringValue } from '../syntax/structure.js';
import { c, declare } from './functions.js';
import { constants } from './layouts.js';
import { GObject } from './object.js';

export const controller = declare('gstcontroller', {
  gst_direct_control_binding_new: ['pointer', 'pointer', 'string', 'pointer'],
  gst_direct_control_binding_new_absolute: ['pointer', 'pointer', 'string', 'pointer'],
  gst_interpolation_control_source_new: ['pointer'],
  gst_timed_value_control_source_set: ['boolean', 'pointer', 'uint64', 'double'],
  gst_timed_value_control_source_unset: ['boolean', 'pointer', 'uint64'],
  gst_trigger_control_source_new: ['pointer'],
});

export const interpolationModes = ['none', 'linear', 'cubic', 'cubic-monotonic'] as const;

export interface Curve {
  /** Values are the property's own. Otherwise 0 to 1 stands for its range. */
  readonly isAbsolute: boolean;
  /** A GstInterpolationMode. Without one, each value is set at its moment only. */
  readonly interpolation: string | undefined;
}

export async function newInterpolationSource(mode: string): Promise<GObject> {
  const source = GObject.take(controller.gst_interpolation_control_source_new());
  await source.set('mode', stringValue(mode));
  return source;
}

export function sourceOf(binding: GObject): Promise<GObject> {
  return binding.read('control-source', ({ pointer }) => GObject.of(pointer!));
}

async function createSource(
  owner: GObject,
  property: string,
  { isAbsolute, interpolation }: Curve,
): Promise<GObject> {
  const source = interpolation
    ? await newInterpolationSource(interpolation)
    : GObject.take(controller.gst_trigger_control_source_new());
  const bind = isAbsolute
    ? controller.gst_direct_control_binding_new_absolute
    : controller.gst_direct_control_binding_new;
  c.gst_object_add_control_binding(owner.address, bind(owner.address, property, source.address));
  return source;
}

/** Adds a point to the property's curve. `curve` applies if it has none yet. */
export async function setTimedValue(
  owner: GObject,
  name: string,
  time: bigint,
  value: number,
  curve: Curve,
): Promise<void> {
  const property = owner.property(name);
  if (!(property.flags & constants.GST_PARAM_CONTROLLABLE))
    throw new Error(`${owner.name}::${name} is not controllable. Use set-properties.`);
  const binding = c.gst_object_get_control_binding(owner.address, property.name);
  const source = binding
    ? await sourceOf(GObject.take(binding))
    : await createSource(owner, property.name, curve);
  if (!controller.gst_timed_value_control_source_set(source.address, time, value))
    throw new Error(`${owner.name}::${name} took no value at that time.`);
}
