// Finds the elements and pads that an action names.
import type { Element } from '../gst/element.js';
import type { Pad } from '../gst/pad.js';
import { suggestName } from '../support/nearest-name.js';
import type { ActionArguments, ActionParameters } from './define-action.js';
import type { RunningScenario } from './running-scenario.js';

export const targetParameters = {
  'target-element-name': { type: 'string', description: 'The element with this name.' },
  'target-element-factory-name': {
    type: 'string',
    description: 'Every element made by this factory, such as queue.',
  },
  'target-element-klass': {
    type: 'string',
    description: 'Every element of this class, such as Video/Encoder.',
  },
} as const satisfies ActionParameters;

export type Target = Partial<ActionArguments<typeof targetParameters>>;

export function needsTarget(has: (field: string) => boolean): string | undefined {
  const names = Object.keys(targetParameters);
  return names.some(has) ? undefined : `needs an element. Add one of: ${names.join(', ')}.`;
}

export function hasTarget(target: Target): boolean {
  return Object.keys(targetParameters).some((name) => target[name as keyof Target] !== undefined);
}

export function isTarget(element: Element, target: Target): boolean {
  const {
    'target-element-name': name,
    'target-element-factory-name': factory,
    'target-element-klass': klass,
  } = target;
  if (name !== undefined) return element.name === name;
  if (factory !== undefined) return element.factoryName === factory;
  return klass?.split('/').every((part) => element.classification.includes(part)) ?? false;
}

export function elementsOf({ pipeline }: RunningScenario): Element[] {
  return [...pipeline.descendants, pipeline];
}

/** `pipeline/name` names an element of another pipeline of the test. */
export function elementNamed(scenario: RunningScenario, path: string): Element {
  const [prefix = '', ...rest] = path.split('/');
  const owner = rest.length > 0 ? scenario.family.get(prefix) : undefined;
  const [elements, name] = owner ? [elementsOf(owner), rest.join('/')] : [elementsOf(scenario), path];
  const found = elements.find((element) => element.name === name);
  if (found) return found;
  throw new Error(
    `The pipeline has no element "${name}". ${suggestName(
      name,
      elements.map((element) => element.name),
    )}`,
  );
}

/** At least one. */
export function findTargets(scenario: RunningScenario, target: Target): Element[] {
  const {
    'target-element-name': name,
    'target-element-factory-name': factory,
    'target-element-klass': klass,
  } = target;
  if (name !== undefined) return [elementNamed(scenario, name)];
  const elements = elementsOf(scenario);
  const found = elements.filter((element) => isTarget(element, target));
  if (found.length > 0) return found;
  const factories = new Set(elements.flatMap((element) => element.factoryName ?? []));
  throw new Error(`No element is a ${factory ?? klass}. The pipeline has: ${[...factories].join(', ')}.`);
}

export function findOneTarget(scenario: RunningScenario, target: Target): Element {
  const found = findTargets(scenario, target);
  if (found.length === 1) return found[0]!;
  throw new Error(
    `Several elements fit: ${found.map(({ name }) => name).join(', ')}. Choose one with target-element-name.`,
  );
}

export function padNamed(element: Element, name: string): Pad {
  const { pads } = element;
  const found = pads.find((pad) => pad.name === name);
  if (found) return found;
  throw new Error(
    `${element.name} has no pad "${name}". ${suggestName(
      name,
      pads.map((pad) => pad.name),
    )}`,
  );
}
