// Sorts the configs of a test by what they configure.
import { readFlowConfig, type FlowConfig } from '../../flow/flow-config.js';
import { readFrequencyRule, type FrequencyRule } from '../../issues/buffer-frequency.js';
import { readSeverityChange, type SeverityChange } from '../../issues/issue-log.js';
import { readSsimRules, ssimConfigNames, type SsimRule } from '../../issues/ssim-config.js';
import { asInteger, asText, optional } from '../../syntax/field-values.js';
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { stringValue, withoutFields, type Structure } from '../../syntax/structure.js';

/** An `extrachecks` config: how many elements of a class a pipeline must come to hold. */
export interface InstanceRule {
  readonly count: number;
  readonly pipelineName: string;
  readonly classification: string;
}

export interface Configs {
  readonly flows: FlowConfig[];
  readonly core: Structure[];
  readonly actions: Structure[];
  readonly severityChanges: SeverityChange[];
  readonly frequencyRules: FrequencyRule[];
  readonly instanceRules: InstanceRule[];
  readonly ssimRules: SsimRule[];
}

const configNames = [
  'validateflow',
  'core',
  'change-issue-severity',
  'change-severity',
  'extrachecks',
  ...ssimConfigNames,
];
const coreFields = [
  ...['action', 'verbosity', 'scenario-action-execution-interval', 'max-latency', 'max-dropped'],
  ...['fail-on-missing-plugin', 'min-buffer-frequency', 'buffer-frequency-start', 'name'],
  ...['target-element-name', 'target-element-factory-name', 'target-element-klass'],
];

/** A config serves many pipelines, so its property goes to every element that has it, even if that is none. */
const impliedFlags = new Map([
  ['set-property', ['optional', 'on-all-instances']],
  ['disable-plugin', ['as-config']],
]);

function readInstanceRule(config: Structure): InstanceRule {
  const count = optional(config, 'num-instances', asInteger);
  const [pipelineName, classification] = ['pipeline-name', 'element-klass'].map((name) =>
    optional(config, name, asText),
  );
  if (count !== undefined && pipelineName && classification) return { count, pipelineName, classification };
  throw new InputError('extrachecks needs num-instances, pipeline-name and element-klass.', config.location);
}

function addCore(configs: Configs, config: Structure): void {
  const action = optional(config, 'action', asText);
  if (action !== undefined) {
    const implied = impliedFlags.get(action) ?? [];
    const { fields, location } = withoutFields(config, 'action', ...implied);
    const flags = implied.map((name) => ({ name, value: stringValue('true'), location }));
    configs.actions.push({ name: action, location, fields: [...fields, ...flags] });
    return;
  }
  const unknown = config.fields.find(({ name }) => !coreFields.includes(name));
  if (unknown)
    throw new InputError(
      `A core config has no field "${unknown.name}". ${suggestName(unknown.name, coreFields)}`,
      unknown.location,
    );
  configs.core.push(config);
  configs.frequencyRules.push(...[readFrequencyRule(config) ?? []].flat());
}

export function sortConfigs(structures: readonly Structure[]): Configs {
  const configs: Configs = {
    flows: [],
    core: [],
    actions: [],
    severityChanges: [],
    frequencyRules: [],
    instanceRules: [],
    ssimRules: readSsimRules(structures.filter(({ name }) => ssimConfigNames.includes(name))),
  };
  for (const config of structures) {
    const { name, location } = config;
    if (ssimConfigNames.includes(name)) continue;
    if (name === 'validateflow') configs.flows.push(readFlowConfig(config));
    else if (name === 'core') addCore(configs, config);
    else if (name === 'extrachecks') configs.instanceRules.push(readInstanceRule(config));
    else if (configNames.includes(name)) configs.severityChanges.push(readSeverityChange(config));
    else
      throw new InputError(
        `validateflow does not support the config "${name}". ${suggestName(name, configNames)}`,
        location,
      );
  }
  return configs;
}

/** `features-rank = { [mandatory, vp8dec=300], [optional, ...] }`, as actions. */
export function rankActions(groups: readonly Structure[]): Structure[] {
  return groups.flatMap((group) =>
    group.fields.map(({ name, value, location }) => {
      const values = {
        'feature-name': stringValue(name),
        rank: value,
        optional: stringValue(String(group.name === 'optional')),
      };
      return {
        name: 'set-feature-rank',
        location,
        fields: Object.entries(values).map(([field, given]) => ({ name: field, value: given, location })),
      };
    }),
  );
}
