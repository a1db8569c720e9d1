// `element.pad::property::property`, as the actions on several properties write it.
import { c } from '../gst/functions.js';
import { GObject } from '../gst/object.js';
import { isA } from '../gst/value.js';
import type { Value } from '../syntax/structure.js';
import { writeValue } from '../syntax/write-structure.js';
import type { RunningScenario } from './running-scenario.js';
import { elementNamed, elementsOf, padNamed } from './targets.js';

export const pathHelp = 'Each element::property=value or element.pad::property=value names a property.';

export async function childOf(parent: GObject, name: string): Promise<GObject> {
  const isProxied = !parent.findProperty(name) && parent.is('GstChildProxy');
  const child = isProxied ? c.gst_child_proxy_get_child_by_name(parent.address, name) : null;
  if (child) return GObject.take(child);
  return parent.read(name, ({ type, pointer }) => {
    if (pointer && isA(type, 'GObject')) return GObject.of(pointer);
    throw new Error(`${parent.name}::${name} holds no object, so it has no properties of its own.`);
  });
}

export async function findProperty(
  scenario: RunningScenario,
  path: string,
): Promise<[owner: GObject, property: string]> {
  const [ownerName = '', ...names] = path.split('::');
  const property = names.pop();
  if (property === undefined) throw new Error(`"${path}" names no property. Write element::property.`);
  const dot = elementsOf(scenario).some(({ name }) => name === ownerName) ? -1 : ownerName.lastIndexOf('.');
  let owner: GObject =
    dot < 0
      ? elementNamed(scenario, ownerName)
      : padNamed(elementNamed(scenario, ownerName.slice(0, dot)), ownerName.slice(dot + 1));
  for (const name of names) owner = await childOf(owner, name);
  return [owner, property];
}

export function hasValue(owner: GObject, property: string, expected: Value): Promise<boolean> {
  return owner.read(property, (value, { spec }) => value.matches(expected, spec));
}

export function checkValue(owner: GObject, property: string, expected: Value): Promise<void> {
  return owner.read(property, (value, { spec }) => {
    if (!value.matches(expected, spec))
      throw new Error(
        `${owner.name}::${property} is ${String(value.plain)}, not the expected ${writeValue(expected)}.`,
      );
  });
}
