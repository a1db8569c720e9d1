import type { Element } from '../../gst/element.js';
import { launchPipeline } from '../../gst/launch.js';
import { asStructures, asText } from '../../syntax/field-values.js';
import { messageOf } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { unprotectForLaunch } from '../../syntax/protected-text.js';
import { isString, stringValue, type Field, type Structure } from '../../syntax/structure.js';
import { defineAction } from '../define-action.js';
import type { RunningScenario } from '../running-scenario.js';

function structuresOf(written: Field | undefined, scenario: RunningScenario): Structure[] {
  if (!written) return [];
  const isName = isString(written.value) && !/^\s*[{<]/.test(written.value.text);
  return isName ? scenario.loadScenario(asText(written), written.location) : asStructures(written);
}

const createSubPipeline = defineAction({
  name: 'create-sub-pipeline',
  description:
    'Plays a second launch line beside the main one, until its EOS or the end of the test. Flows also record its pads.',
  parameters: {
    desc: { type: 'value', required: true, description: "The pipeline, in gst-launch's syntax." },
    name: { type: 'string', description: 'Its name, by which other actions refer to it.' },
    scenario: {
      type: 'unresolved',
      description: 'Its own scenario: a name, or actions as in { [meta, handles-states=true], [pause] }.',
    },
  },
  async run({ desc, name, scenario: written }, context) {
    const { scenario } = context;
    if (name !== undefined && scenario.family.has(name))
      throw new Error(`There is a pipeline "${name}" already. Choose another name.`);
    const build = async (): Promise<Element> => {
      const pipeline = await launchPipeline(
        desc.value.kind === 'scalar' ? unprotectForLaunch(desc.value.text) : asText(desc),
      );
      if (name !== undefined) await pipeline.set('name', stringValue(name));
      return pipeline;
    };
    await scenario.startSubPipeline(build, structuresOf(written, scenario), (error) =>
      context.fail(messageOf(error)),
    );
  },
});

const runOnSubPipeline = defineAction({
  name: 'run-on-sub-pipeline',
  description:
    'Hands an action to a sub-pipeline, which gets to it after those of its own scenario, and waits for it.',
  parameters: {
    'pipeline-name': { type: 'string', required: true, description: 'The sub-pipeline.' },
    action: {
      type: 'actions',
      required: true,
      description: 'The action, as in [seek, start=1.0, flags=flush].',
    },
  },
  async run({ 'pipeline-name': name, action: actions }, { scenario }) {
    const others = new Map([...scenario.family].filter(([, other]) => other !== scenario));
    const other = others.get(name);
    if (!other) throw new Error(`There is no sub-pipeline "${name}". ${suggestName(name, others.keys())}`);
    for (const [variable, value] of scenario.variables.entries()) other.variables.set(variable, value);
    for (const action of actions) {
      const hasRun = await scenario.inbox.besides(
        Promise.race([other.visit(action).then(() => true), other.finished.then(() => false)]),
      );
      if (!hasRun) throw new Error(`The sub-pipeline "${name}" ended before ${action.name} could run on it.`);
    }
  },
});

export const subPipelineActions = [createSubPipeline, runOnSubPipeline];
