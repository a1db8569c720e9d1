import { interpolationModes, setTimedValue } from '../../gst/controller.js';
import { asNumber } from '../../syntax/field-values.js';
import { defineAction } from '../define-action.js';
import { findProperty, pathHelp } from '../property-path.js';

export const setTimedValues = defineAction({
  name: 'set-timed-value-properties',
  description:
    'Gives controllable properties a value at a stream time. The first use on a property decides its curve.',
  parameters: {
    timestamp: { type: 'time', required: true, description: 'When the values apply.' },
    'binding-type': {
      type: ['direct', 'direct-absolute'],
      description: "With direct, the default, 0 to 1 stands for the property's range.",
    },
    'source-type': {
      type: ['GstInterpolationControlSource', 'GstTriggerControlSource'],
      description: 'Interpolation by default.',
    },
    'interpolation-mode': {
      type: interpolationModes,
      description: 'linear by default.',
    },
  },
  otherFields: pathHelp,
  async run(args, { scenario, otherFields }) {
    const curve = {
      isAbsolute: args['binding-type'] === 'direct-absolute',
      interpolation:
        args['source-type'] === 'GstTriggerControlSource'
          ? undefined
          : (args['interpolation-mode'] ?? 'linear'),
    };
    for (const field of otherFields)
      await setTimedValue(
        ...(await findProperty(scenario, field.name)),
        args.timestamp,
        asNumber(field),
        curve,
      );
  },
});
