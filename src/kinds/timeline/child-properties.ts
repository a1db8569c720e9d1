// The properties that a clip or an effect takes over from the GStreamer elements inside it.
import type { Pointer } from '../../gst/declare.js';
import { c, declare } from '../../gst/functions.js';
import { offsets } from '../../gst/layouts.js';
import { readPointer, Slot } from '../../gst/memory.js';
import { GObject } from '../../gst/object.js';
import { remembered } from '../../gst/remembered.js';
import { GValue } from '../../gst/value.js';
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import type { Value } from '../../syntax/structure.js';
import { writeValue } from '../../syntax/write-structure.js';
import { ges, orRefusal } from './libges.js';
import type { TimelineElement } from './timeline-element.js';

const gobject = declare('gobject', {
  g_param_spec_unref: ['void', 'pointer'],
});

const gstreamer = declare('gstreamer', { gst_control_binding_get_value: ['pointer?', 'pointer', 'uint64'] });

async function namesOf(element: TimelineElement): Promise<Set<string>> {
  const count = new Slot();
  const list = await ges.ges_timeline_element_list_children_properties(element.address, count);
  const specs = Array.from({ length: count.int }, (_, index) => readPointer(list!, index * 8));
  const names = new Set(specs.map((spec) => c.g_param_spec_get_name(spec)));
  for (const spec of specs) gobject.g_param_spec_unref(spec);
  c.g_free(list);
  return names;
}

async function specOf(element: TimelineElement, name: string): Promise<{ spec: Pointer; type: Pointer }> {
  const spec = new Slot();
  if (!(await ges.ges_timeline_element_lookup_child(element.address, name, null, spec)))
    throw new InputError(
      `${element.name} has no child property "${name}". ${suggestName(name, await namesOf(element))}`,
    );
  // Its class keeps it.
  gobject.g_param_spec_unref(spec.value);
  const readType = (): Pointer => readPointer(spec.value, offsets['GParamSpec.value_type']);
  return { spec: spec.value, type: remembered(`type of property ${spec.value}`, readType) };
}

/** The source or effect that has the property: `element` itself, or one in it. */
export async function partWith(element: TimelineElement, name: string): Promise<TimelineElement> {
  await specOf(element, name);
  if (element.is('GESTrackElement')) return element;
  for (const child of await element.children())
    if (await ges.ges_timeline_element_lookup_child(child.address, name, null, null))
      return partWith(child, name);
  throw new InputError(`No source or effect in ${element.name} has the property "${name}".`);
}

export async function bindingOf(element: TimelineElement, name: string): Promise<GObject | undefined> {
  const binding = await ges.ges_track_element_get_control_binding(
    (await partWith(element, name)).address,
    name,
  );
  return binding ? GObject.of(binding) : undefined;
}

export async function setChildProperty(
  element: TimelineElement,
  name: string,
  written: Value,
): Promise<void> {
  const [{ spec, type }, target] = [await specOf(element, name), `${element.name}::${name}`];
  const value = GValue.require(written, type, target, spec);
  try {
    // GLib would only warn, and leave the old value.
    if (c.g_param_value_validate(spec, value.memory))
      throw new InputError(
        `${target} cannot be ${writeValue(written)}. The nearest that it takes is ${String(value.plain)}.`,
      );
    await orRefusal(`${target} cannot be set to ${writeValue(written)}`, (error) =>
      ges.ges_timeline_element_set_child_property_full(element.address, name, value.memory, error),
    );
  } finally {
    value.free();
  }
}

async function valueOnCurve(binding: GObject, time: bigint, type: Pointer): Promise<GValue | undefined> {
  const address = await gstreamer.gst_control_binding_get_value.async(binding.address, time);
  if (!address) return undefined;
  const value = GValue.at(address).convertedTo(type);
  c.g_value_unset(address);
  c.g_free(address);
  return value;
}

/** With `time`, the value that the property's curve has then, if it has one. */
export async function checkChildProperty(
  element: TimelineElement,
  name: string,
  expected: Value,
  time: bigint | undefined,
): Promise<void> {
  const [{ spec, type }, target] = [await specOf(element, name), `${element.name}::${name}`];
  const binding = time === undefined ? undefined : await bindingOf(element, name);
  const value = binding ? await valueOnCurve(binding, time!, type) : GValue.create(type);
  if (!value)
    throw new InputError(`The curve of ${target} has no value at that time. Add an earlier keyframe.`);
  try {
    if (!binding) await ges.ges_timeline_element_get_child_property(element.address, name, value.memory);
    if (!value.matches(expected, spec))
      throw new InputError(`${target} is ${String(value.plain)}, not the expected ${writeValue(expected)}.`);
  } finally {
    value.free();
  }
}
