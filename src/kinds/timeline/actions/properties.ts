import { formatTime } from '../../../flow/time.js';
import type { GObject } from '../../../gst/object.js';
import { nameOfType, writtenValue } from '../../../gst/value.js';
import type { ActionContext } from '../../../scenario/define-action.js';
import { checkValue, childOf } from '../../../scenario/property-path.js';
import { InputError, messageOf } from '../../../support/input-error.js';
import type { Field } from '../../../syntax/structure.js';
import { checkChildProperty, setChildProperty } from '../child-properties.js';
import type { TimelineElement } from '../timeline-element.js';
import type { Timeline } from '../timeline.js';
import { elementName, timelineAction } from './timeline-action.js';
import { nanoseconds, positionIn, roundedTime, truncatedTime } from './times.js';

const childHelp = 'Each property=value names a child property, such as alpha or posx.';
const ownHelp =
  'Each property=value names a property, such as start, in-point or layer::priority. A time may be in seconds or frames.';

/** One that fails does not keep the others from being tried. Here `name` is a property too, and no label. */
async function forEachProperty(context: ActionContext, use: (field: Field) => Promise<void>): Promise<void> {
  for (const field of [
    ...context.otherFields,
    ...context.action.fields.filter(({ name }) => name === 'name'),
  ])
    await use(field).catch((error: unknown) =>
      context.fail(error instanceof InputError ? error.reason : messageOf(error)),
    );
}

async function ownerOf(element: TimelineElement, path: string): Promise<[owner: GObject, property: string]> {
  const names = path.split('::');
  const property = names.pop()!;
  let owner: GObject = element;
  for (const name of names) owner = await childOf(owner, name);
  return [owner, property];
}

/** For a property that holds a time, what `field` may stand for: GES's actions round seconds in two ways. */
async function timesOf(
  timeline: Timeline,
  owner: GObject,
  property: string,
  field: Field,
  { scenario }: ActionContext,
): Promise<bigint[]> {
  const isTime = nameOfType(owner.property(property).type) === 'guint64';
  const readers = isTime ? [roundedTime, truncatedTime] : [];
  return Promise.all(
    readers.map((reader) => nanoseconds(timeline, reader.read(field, scenario.variables.number))),
  );
}

async function checkOwn(
  owner: GObject,
  property: string,
  field: Field,
  times: readonly bigint[],
): Promise<void> {
  if (times.length === 0) return checkValue(owner, property, field.value);
  const actual = BigInt(String(await owner.get(property)));
  if (!times.includes(actual))
    throw new Error(
      `${owner.name}::${property} is ${formatTime(actual)}, not the expected ${formatTime(times[0]!)}.`,
    );
}

const setOne = timelineAction({
  name: 'set-child-property',
  description: 'Sets one child property: a property of the GStreamer elements inside a clip or an effect.',
  parameters: {
    'element-name': elementName,
    property: { type: 'string', required: true, description: 'Such as alpha, or GstVideoFlip::method.' },
    value: { type: 'value', required: true, description: 'Its value.' },
  },
  run: async (args, timeline) =>
    setChildProperty(await timeline.element(args['element-name']), args.property, args.value.value),
});

const setChildProperties = timelineAction({
  name: 'set-child-properties',
  description: 'Sets child properties.',
  parameters: { 'element-name': elementName },
  otherFields: childHelp,
  async run(args, timeline, context) {
    const element = await timeline.element(args['element-name']);
    await forEachProperty(context, ({ name, value }) => setChildProperty(element, name, value));
  },
});

const checkChildProperties = timelineAction({
  name: 'check-child-properties',
  description: 'Checks child properties.',
  parameters: {
    'element-name': elementName,
    'at-time': {
      type: roundedTime,
      description: 'For a property with keyframes, the time at which to look at its curve.',
    },
  },
  otherFields: childHelp,
  changesNothing: true,
  async run({ 'element-name': target, 'at-time': at }, timeline, context) {
    const [element, time] = [
      await timeline.element(target),
      at === undefined ? undefined : await positionIn(timeline, at),
    ];
    await forEachProperty(context, ({ name, value }) => checkChildProperty(element, name, value, time));
  },
});

const setOwnProperties = timelineAction({
  name: 'set-ges-properties',
  description: 'Sets properties of a timeline element itself, and checks that GES took them.',
  parameters: { 'element-name': elementName },
  otherFields: ownHelp,
  async run(args, timeline, context) {
    const element = await timeline.element(args['element-name']);
    await forEachProperty(context, async (field) => {
      const [owner, property] = await ownerOf(element, field.name);
      const times = await timesOf(timeline, owner, property, field, context);
      await owner.set(property, times.length > 0 ? writtenValue(times[0]!) : field.value);
      await checkOwn(owner, property, field, times).catch((error: unknown) => {
        throw new Error(`GES did not take the value: ${messageOf(error)}`);
      });
    });
  },
});

const checkOwnProperties = timelineAction({
  name: 'check-ges-properties',
  description: 'Checks properties of a timeline element itself.',
  parameters: { 'element-name': elementName },
  otherFields: ownHelp,
  changesNothing: true,
  async run(args, timeline, context) {
    const element = await timeline.element(args['element-name']);
    await forEachProperty(context, async (field) => {
      const [owner, property] = await ownerOf(element, field.name);
      await checkOwn(owner, property, field, await timesOf(timeline, owner, property, field, context));
    });
  },
});

export const propertyActions = [
  setOne,
  setChildProperties,
  checkChildProperties,
  setOwnProperties,
  checkOwnProperties,
];
