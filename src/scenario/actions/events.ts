import { c } from '../../gst/functions.js';
import { asItems } from '../../syntax/field-values.js';
import { defineAction } from '../define-action.js';
import { elementNamed, targetParameters } from '../targets.js';

const elementName = { ...targetParameters['target-element-name'], required: true } as const;

const eos = defineAction({
  name: 'eos',
  description: 'Makes every source end its stream now. Data that is on its way still reaches the sinks.',
  async run(_, { scenario }) {
    await scenario.pipeline.sendEvent(c.gst_event_new_eos(), 'blocking');
  },
});

const flush = defineAction({
  name: 'flush',
  description: 'Throws away the data in an element and downstream of it, by a pair of flush events.',
  parameters: {
    'target-element-name': elementName,
    'reset-time': {
      type: 'boolean',
      description: 'With false, the running time goes on. Otherwise it returns to 0.',
    },
  },
  async run({ 'target-element-name': name, 'reset-time': resetsTime = true }, { scenario }) {
    const element = elementNamed(scenario, name);
    await element.sendEvent(c.gst_event_new_flush_start());
    await element.sendEvent(c.gst_event_new_flush_stop(resetsTime));
  },
});

const emitSignal = defineAction({
  name: 'emit-signal',
  description: 'Triggers a GObject signal, such as the split-now of a splitmuxsink.',
  parameters: {
    'target-element-name': elementName,
    'signal-name': { type: 'string', required: true, description: 'The signal.' },
    params: { type: 'value', description: 'Its arguments, as in `<1, "text">`.' },
  },
  async run({ 'target-element-name': name, 'signal-name': signal, params }, { scenario }) {
    const args = params ? asItems(params).map(({ value }) => value) : [];
    await elementNamed(scenario, name).emit(signal, args, () => {});
  },
});

export const eventActions = [eos, flush, emitSignal];
