import type { Element } from '../../gst/element.js';
import { constants } from '../../gst/layouts.js';
import type { GObject } from '../../gst/object.js';
import { messageOf } from '../../support/input-error.js';
import type { Value } from '../../syntax/structure.js';
import { defineAction, type ActionContext } from '../define-action.js';
import { checkValue, findProperty, pathHelp } from '../property-path.js';
import {
  elementsOf,
  findTargets,
  hasTarget,
  isTarget,
  needsTarget,
  targetParameters,
  type Target,
} from '../targets.js';

const oneProperty = {
  ...targetParameters,
  'property-name': { type: 'string', required: true, description: 'The property.' },
  'property-value': { type: 'value', required: true, description: 'Its value.' },
} as const;

const noValueCheck = {
  type: 'boolean',
  description: 'Do not read the value back to check that it was taken.',
} as const;

async function setAndCheck(
  owner: GObject,
  property: string,
  value: Value,
  skipsCheck = false,
): Promise<void> {
  await owner.set(property, value);
  if (!skipsCheck && owner.property(property).flags & constants.G_PARAM_READABLE)
    await checkValue(owner, property, value);
}

/** One property that fails does not keep the others from being tried. */
async function forEachPath(
  context: ActionContext,
  use: (owner: GObject, property: string, value: Value) => Promise<void>,
): Promise<void> {
  const { scenario, otherFields } = context;
  for (const { name, value } of otherFields) {
    try {
      await use(...(await findProperty(scenario, name)), value);
    } catch (error) {
      context.fail(messageOf(error));
    }
  }
}

function takes(
  element: Element,
  args: Target & { 'property-name': string; 'on-all-instances'?: boolean },
  { isOptional }: ActionContext,
): boolean {
  const mayLack = isOptional || args['on-all-instances'];
  if (mayLack && !element.findProperty(args['property-name'])) return false;
  return !hasTarget(args) || isTarget(element, args);
}

const setProperty = defineAction({
  name: 'set-property',
  description:
    'Sets a property. Unless it has playback-time or on-message, or an earlier action has a playback-time such as 1.0, this happens as soon as the element is in the pipeline, ahead of the other actions.',
  parameters: {
    ...oneProperty,
    'on-all-instances': {
      type: 'boolean',
      description:
        'Keep setting it on each fitting element that is added and has the property. With no target, any element fits.',
    },
    'no-value-check': noValueCheck,
  },
  verify: (has) => (has('on-all-instances') ? undefined : needsTarget(has)),
  async run(args, context) {
    const { scenario, isOptional } = context;
    const fitting = elementsOf(scenario).filter((element) => takes(element, args, context));
    const isChoosy = isOptional || (args['on-all-instances'] && fitting.length > 0);
    for (const element of isChoosy ? fitting : findTargets(scenario, args)) {
      await setAndCheck(element, args['property-name'], args['property-value'].value, args['no-value-check']);
    }
  },
  async runEarly(args, context) {
    const { scenario } = context;
    let markApplied = (): void => {};
    context.inBackground(new Promise<void>((resolve) => (markApplied = resolve)));
    const apply = async (element: Element): Promise<void> => {
      if (!args['on-all-instances']) stopListening();
      markApplied();
      await setAndCheck(
        element,
        args['property-name'],
        args['property-value'].value,
        args['no-value-check'],
      ).catch((error: unknown) => context.fail(messageOf(error)));
    };
    const stopListening = scenario.watched.onNewElement((element) =>
      takes(element, args, context) ? apply(element) : undefined,
    );
    for (const element of elementsOf(scenario).filter((candidate) => takes(candidate, args, context)))
      await apply(element);
  },
});

const checkProperty = defineAction({
  name: 'check-property',
  description: 'Fails unless a property has the value given, on each element that the target names.',
  parameters: oneProperty,
  verify: needsTarget,
  async run(args, { scenario }) {
    for (const element of findTargets(scenario, args))
      await checkValue(element, args['property-name'], args['property-value'].value);
  },
});

const setProperties = defineAction({
  name: 'set-properties',
  description: 'Gives a new value to each property that it lists.',
  parameters: { 'no-value-check': noValueCheck },
  otherFields: pathHelp,
  run: (args, context) =>
    forEachPath(context, (owner, property, value) =>
      setAndCheck(owner, property, value, args['no-value-check']),
    ),
});

const checkProperties = defineAction({
  name: 'check-properties',
  description: 'Fails unless each property that it lists has the value given.',
  otherFields: pathHelp,
  run: (_, context) => forEachPath(context, checkValue),
});

export const propertyActions = [setProperty, checkProperty, setProperties, checkProperties];
