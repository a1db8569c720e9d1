// Child properties that follow a curve over time.
import { formatTime } from '../../../flow/time.js';
import { controller, interpolationModes, newInterpolationSource, sourceOf } from '../../../gst/controller.js';
import type { GObject } from '../../../gst/object.js';
import type { ActionArguments } from '../../../scenario/define-action.js';
import { bindingOf, partWith } from '../child-properties.js';
import { ges } from '../libges.js';
import type { Timeline } from '../timeline.js';
import { elementName, timelineAction } from './timeline-action.js';
import { positionIn, truncatedTime } from './times.js';

const target = {
  'element-name': elementName,
  'property-name': { type: 'string', required: true, description: 'The child property, such as alpha.' },
} as const;

const keyframe = {
  ...target,
  timestamp: { type: truncatedTime, required: true, description: "When, in the time of the clip's asset." },
} as const;

async function curveOf(
  timeline: Timeline,
  args: ActionArguments<typeof target>,
): Promise<{ binding: GObject; source: GObject }> {
  const { 'element-name': name, 'property-name': property } = args;
  const binding = await bindingOf(await timeline.element(name), property);
  if (binding) return { binding, source: await sourceOf(binding) };
  throw new Error(`${name}::${property} has no curve. Give it one first, with set-control-source.`);
}

const setControlSource = timelineAction({
  name: 'set-control-source',
  description: 'Gives a child property a curve, to which keyframes can be added.',
  parameters: {
    ...target,
    'binding-type': {
      type: ['direct', 'direct-absolute'],
      description: "With direct, the default, 0 to 1 stands for the property's range.",
    },
    'source-type': { type: ['interpolation'], description: 'The only one that GES has.' },
    'interpolation-mode': { type: interpolationModes, description: 'linear by default.' },
  },
  async run(args, timeline) {
    const { 'property-name': property, 'binding-type': binding = 'direct' } = args;
    const part = await partWith(await timeline.element(args['element-name']), property);
    const source = await newInterpolationSource(args['interpolation-mode'] ?? 'linear');
    if (await ges.ges_track_element_set_control_source(part.address, source.address, property, binding))
      return;
    throw new Error(`${part.name}::${property} cannot follow a curve. Use set-child-properties.`);
  },
});

const addKeyframe = timelineAction({
  name: 'add-keyframe',
  description: 'Adds a point to the curve of a child property.',
  parameters: {
    ...keyframe,
    value: { type: 'number', required: true, description: 'The value at that time.' },
  },
  async run(args, timeline) {
    const [{ binding, source }, time] = [
      await curveOf(timeline, args),
      await positionIn(timeline, args.timestamp),
    ];
    if ((args.value < 0 || args.value > 1) && !(await binding.get('absolute')))
      throw new Error(
        `A direct curve goes from 0 to 1, so ${args.value} would be cut off. Use binding-type=direct-absolute.`,
      );
    if (await controller.gst_timed_value_control_source_set.async(source.address, time, args.value)) return;
    throw new Error(`The curve takes no keyframe at ${formatTime(time)}.`);
  },
});

const removeKeyframe = timelineAction({
  name: 'remove-keyframe',
  description: 'Removes a point from the curve of a child property.',
  parameters: { ...keyframe, value: { type: 'number', description: 'Has no effect. ges-launch needs one.' } },
  async run(args, timeline) {
    const [{ source }, time] = [await curveOf(timeline, args), await positionIn(timeline, args.timestamp)];
    if (await controller.gst_timed_value_control_source_unset.async(source.address, time)) return;
    throw new Error(
      `${args['element-name']}::${args['property-name']} has no keyframe at ${formatTime(time)}.`,
    );
  },
});

export const keyframeActions = [setControlSource, addKeyframe, removeKeyframe];
