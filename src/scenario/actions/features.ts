import { removeFeatures, removePlugin, setRank } from '../../gst/registry.js';
import { enumValue } from '../../gst/value.js';
import type { Field } from '../../syntax/structure.js';
import {
  defineAction,
  type ActionArguments,
  type ActionDefinition,
  type ActionParameters,
} from '../define-action.js';

/** `change` returns the name that it did not find, if so. */
function registryAction<const Parameters extends ActionParameters>(
  head: Pick<ActionDefinition<Parameters>, 'name' | 'description' | 'parameters'>,
  change: (args: ActionArguments<Parameters>) => string | false,
  isConfig: (args: ActionArguments<Parameters>) => boolean = () => true,
): ActionDefinition {
  const apply = (args: ActionArguments<Parameters>, isOptional: boolean): true => {
    const missing = change(args);
    if (missing === false || isOptional) return true;
    throw new Error(`${head.name}: "${missing}" is not installed. Check its spelling, or add optional=true.`);
  };
  return defineAction({
    ...head,
    configure: (args, isOptional) => isConfig(args) && apply(args, isOptional),
    run: (args) => void apply(args, false),
  });
}

const rank = {
  type: 'value',
  required: true,
  description: 'A number, or none, marginal, secondary or primary.',
} as const;
const name = {
  type: 'string',
  required: true,
  description: 'A plugin, meaning all of its features, or a feature.',
} as const;
const rankOf = ({ value }: Field): number =>
  value.kind === 'scalar' && /^\d+$/.test(value.text)
    ? Number(value.text)
    : enumValue('GstRank', value, 'rank');

export const featureActions = [
  registryAction(
    {
      name: 'set-rank',
      description: 'Sets the rank by which elements are chosen, before the pipeline is built.',
      parameters: { name, rank },
    },
    (args) => !setRank(args.name, rankOf(args.rank), 'plugin or feature') && args.name,
  ),
  registryAction(
    {
      name: 'set-feature-rank',
      description: 'Sets the rank of one feature, before the pipeline is built.',
      parameters: {
        'feature-name': { type: 'string', required: true, description: 'The feature, such as vp8dec.' },
        rank,
      },
    },
    (args) => !setRank(args['feature-name'], rankOf(args.rank), 'feature') && args['feature-name'],
  ),
  registryAction(
    {
      name: 'remove-feature',
      description: 'Makes features unavailable, before the pipeline is built.',
      parameters: { name },
    },
    (args) => !removeFeatures(args.name) && args.name,
  ),
  registryAction(
    {
      name: 'disable-plugin',
      description: 'Makes a plugin unavailable.',
      parameters: {
        'plugin-name': { type: 'string', required: true, description: 'The plugin.' },
        'as-config': { type: 'boolean', description: 'Do it before the pipeline is built.' },
      },
    },
    (args) => !removePlugin(args['plugin-name']) && args['plugin-name'],
    (args) => args['as-config'] ?? false,
  ),
];
