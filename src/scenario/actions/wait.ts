import { Element } from '../../gst/element.js';
import type { BusMessage } from '../../gst/message.js';
import { GObject } from '../../gst/object.js';
import { c } from '../../gst/functions.js';
import { GValue } from '../../gst/value.js';
import { asStructure } from '../../syntax/field-values.js';
import type { Field, Value } from '../../syntax/structure.js';
import { defineAction, type ActionArguments, type ActionContext } from '../define-action.js';
import { hasValue } from '../property-path.js';
import { elementsOf, findOneTarget, hasTarget, isTarget, needsTarget, targetParameters } from '../targets.js';
import { untilThreadsRest } from '../../gst/rest.js';
import { awaitClockWaiter } from './clock.js';
import { startTimer } from '../../support/timer.js';

const parameters = {
  duration: { type: 'time', description: 'Waits this long, times GST_VALIDATE_SCENARIO_WAIT_MULTIPLIER.' },
  'signal-name': { type: 'string', description: 'Waits for this signal of the target element.' },
  'property-name': {
    type: 'string',
    description: 'Waits until this property of the target element has property-value.',
  },
  'deep-property-path': {
    type: 'string',
    description:
      'Waits until this property has property-value on an element that may not exist yet: element::property, by name or by factory.',
  },
  'property-value': { type: 'value', description: 'The value to wait for.' },
  'message-type': {
    type: 'string',
    description:
      'Waits for a bus message of this type, such as eos; from the target element, if there is one.',
  },
  'expected-values': {
    type: 'value',
    description: 'The fields that the message must have, as in [values, percent=100].',
  },
  'on-clock': {
    type: 'boolean',
    description: 'Waits until an element is blocked on the test clock, ready for crank-clock.',
  },
  'subpipeline-done': { type: 'string', description: 'Waits for the end of this sub-pipeline.' },
  ...targetParameters,
  'non-blocking': {
    type: 'boolean',
    description: 'The next action starts at once, but the wait must be over before the test ends.',
  },
  check: { type: 'actions', description: 'An action to run at the moment when the wait is over.' },
} as const;

type WaitArguments = ActionArguments<typeof parameters>;
/** What happens when the wait is over. The thread that ended it is held meanwhile. */
type Then = () => Promise<void>;

const causes = [
  'duration',
  'signal-name',
  'property-name',
  'deep-property-path',
  'message-type',
  'on-clock',
  'subpipeline-done',
];

/** Ends a wait once, however often `finish` is called. `listen` returns what stops the listening. */
function once(then: Then, listen: (finish: () => Promise<void>) => () => void): Promise<void> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    const stop = listen(async () => {
      if (isOver) return;
      isOver = true;
      await Promise.resolve();
      stop();
      await then().then(resolve, reject);
    });
  });
}

function hasFields({ structure }: BusMessage, expected: Field | undefined): boolean {
  return (expected ? asStructure(expected).fields : []).every(({ name, value }) => {
    const text = structure?.fields.find(([field]) => field === name)?.[1];
    const actual = text === undefined ? undefined : GValue.parse(text);
    const matches = actual?.matches(value) ?? false;
    actual?.free();
    return matches;
  });
}

function comesFrom({ type, source }: BusMessage, args: WaitArguments): boolean {
  // A pipeline gathers these from its elements, and posts one of its own.
  const isGathered = ['eos', 'async-done', 'segment-done', 'stream-start'].includes(type);
  return isGathered || !hasTarget(args) || (source instanceof Element && isTarget(source, args));
}

function forProperty(owner: GObject, name: string, expected: Value, then: Then): Promise<void> {
  const property = owner.property(name).name;
  return once(then, (finish) => {
    const look = async (): Promise<void> =>
      (await hasValue(owner, property, expected)) ? finish() : undefined;
    const stop = owner.on(`notify::${property}`, look);
    void look();
    return stop;
  });
}

function forDeepProperty(
  { scenario }: ActionContext,
  path: string,
  expected: Value,
  then: Then,
): Promise<void> {
  const [property = '', elementName] = path.split('::').reverse();
  return once(then, (finish) => {
    const look = async (owner: GObject & { factoryName?: string }): Promise<void> => {
      const fits =
        elementName === undefined || owner.name === elementName || owner.factoryName === elementName;
      if (fits && owner.findProperty(property) && (await hasValue(owner, property, expected))) await finish();
    };
    const stops = [
      scenario.watched.onNewElement(look),
      scenario.pipeline.on('deep-notify', (argument) => {
        const changed = c.g_param_spec_get_name(GValue.at(argument(2)).pointer);
        return changed === property.replaceAll('_', '-') ? look(GObject.of(argument.object(1))) : undefined;
      }),
    ];
    for (const element of elementsOf(scenario)) void look(element);
    return () => stops.forEach((stop) => stop());
  });
}

function sleep(duration: bigint): Promise<void> {
  const multiplier = Number(process.env.GST_VALIDATE_SCENARIO_WAIT_MULTIPLIER || 1);
  if (!(multiplier >= 0))
    throw new Error('GST_VALIDATE_SCENARIO_WAIT_MULTIPLIER must be a number, 0 or more.');
  return new Promise((resolve) => startTimer((Number(duration) / 1e6) * multiplier, resolve));
}

/** Starts listening at once. */
function begin(args: WaitArguments, context: ActionContext, then: Then): Promise<void> {
  const { scenario } = context;
  const {
    'signal-name': signal,
    'property-name': property,
    'deep-property-path': path,
    'subpipeline-done': subPipeline,
  } = args;
  const value = args['property-value']?.value;
  if (signal) {
    const target = findOneTarget(scenario, args);
    return once(then, (finish) => target.on(signal, finish));
  }
  if (path && value) return forDeepProperty(context, path, value, then);
  if (property && value) return forProperty(findOneTarget(scenario, args), property, value, then);
  if (args['message-type']) {
    const accepts = (message: BusMessage): boolean =>
      message.type === args['message-type'] &&
      comesFrom(message, args) &&
      hasFields(message, args['expected-values']);
    if (!args['non-blocking']) return scenario.inbox.until(() => false, accepts).then(then);
    return once(then, (finish) =>
      scenario.watched.onMessage((message) => (accepts(message) ? finish() : undefined)),
    );
  }
  if (args['on-clock']) return awaitClockWaiter(scenario).then(then);
  if (subPipeline) {
    const other = scenario.family.get(subPipeline);
    if (!other)
      throw new Error(
        `There is no sub-pipeline "${subPipeline}". Create it first, with create-sub-pipeline.`,
      );
    return other.finished.then(then);
  }
  if (args.duration === undefined) throw new Error('wait has nothing to wait for. Add a duration.');
  return sleep(args.duration).then(then);
}

export const wait = defineAction({
  name: 'wait',
  description: 'Waits for a time, a signal, a value of a property, a message, the clock or a sub-pipeline.',
  parameters,
  verify(has) {
    if (!causes.some(has)) return `needs something to wait for. Add one of: ${causes.join(', ')}.`;
    if ((has('property-name') || has('deep-property-path')) && !has('property-value'))
      return 'needs the property-value to wait for.';
    return has('signal-name') || has('property-name') ? needsTarget(has) : undefined;
  },
  async run(args, context) {
    const { inbox } = context.scenario;
    const check = (): Promise<void> => context.runAll(args.check ?? []);
    const over = begin(args, context, args['non-blocking'] ? () => context.react(check()) : check);
    if (args['non-blocking']) return context.inBackground(over);
    // A wait for a message or the clock looks at the inbox itself.
    const isOwnWait =
      !args['signal-name'] && !args['property-value'] && (args['message-type'] ?? args['on-clock']);
    await (isOwnWait ? over : inbox.during(over));
    // The thread that emitted the signal has only just been let go.
    if (args['signal-name'] && context.scenario.clock) await untilThreadsRest();
  },
});
