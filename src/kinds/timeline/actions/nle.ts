// nle is the engine below GES. Its elements are tested in plain pipelines, so this needs no timeline.
import type { Element } from '../../../gst/element.js';
import { c } from '../../../gst/functions.js';
import { launchBin } from '../../../gst/launch.js';
import { defineAction } from '../../../scenario/define-action.js';
import { elementsOf } from '../../../scenario/targets.js';
import { suggestName } from '../../../support/nearest-name.js';
import { asText } from '../../../syntax/field-values.js';
import { unprotectForLaunch } from '../../../syntax/protected-text.js';

/** A composition keeps a child out of the pipeline until it plays, so it cannot be found there. */
const addedChildren = (): Element[] => [];

export const addNleChild = defineAction({
  name: 'nle-add-child',
  description: 'Adds an element to an nlecomposition, an nlesource or an nleoperation.',
  parameters: {
    'object-name': { type: 'string', required: true, description: 'The nle element.' },
    desc: { type: 'value', required: true, description: "The child, in gst-launch's syntax." },
  },
  async run({ 'object-name': name, desc }, { scenario }) {
    const added = scenario.kept(addedChildren);
    const known = [...elementsOf(scenario), ...added].filter((element) => element.is('NleObject'));
    const parent = known.find((element) => element.name === name);
    if (!parent)
      throw new Error(
        `There is no nle element "${name}". ${suggestName(
          name,
          known.map((element) => element.name),
        )}`,
      );
    const description = desc.value.kind === 'scalar' ? unprotectForLaunch(desc.value.text) : asText(desc);
    const child = await launchBin(description);
    if (parent.is('NleComposition') && !child.is('NleObject'))
      throw new Error(
        `${name} holds only nle elements. Add an nlesource to it, and then this to that source.`,
      );
    if (!(await c.gst_bin_add.async(parent.address, child.address)))
      throw new Error(`${name} does not take ${child.name}. A source or an operation holds only one child.`);
    added.push(child);
  },
});
