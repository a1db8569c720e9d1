import { c } from '../../gst/functions.js';
import { asItems } from '../../syntax/field-values.js';
import { defineAction } from '../define-action.js';
import { elementNamed, targetParameters } from '../targets.js';

const elementName = { ...targetParameters['target-element-name'], required: true } as const;

const eos = defineAction({
  name: 'eos',
  description: 'Sends EOS to the pipeline, so that its sources end the stream.',
  async run(_, { scenario }) {
    await scenario.pipeline.sendEvent(c.gst_event_new_eos());
  },
});

const flush = defineAction({
  name: 'flush',
  description: 'Sends flush-start and then flush-stop to an element.',
  parameters: {
    'target-element-name': elementName,
    'reset-time': { type: 'boolean', description: 'Whether the running time starts again. True by default.' },
  },
  async run({ 'target-element-name': name, 'reset-time': resetsTime = true }, { scenario }) {
    const element = elementNamed(scenario, name);
    await element.sendEvent(c.gst_event_new_flush_start());
    await element.sendEvent(c.gst_event_new_flush_stop(resetsTime));
  },
});

const emitSignal = defineAction({
  name: 'emit-signal',
  description: 'Emits a signal on an element.',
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
