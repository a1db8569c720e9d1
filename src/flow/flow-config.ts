// A `validateflow, ...` config, as test files write it.
import {
  asBoolean,
  asChoice,
  asText,
  asTexts,
  invalidValue,
  numberOf,
  optional,
} from '../syntax/field-values.js';
import { InputError, locating, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { parseStructure } from '../syntax/parse-structure.js';
import { parseBoolean } from '../syntax/scalar-types.js';
import type { Field, Structure } from '../syntax/structure.js';
import { rejectIdleContentOptions } from './content-options.js';
import { numberRanges, type NumberRange } from './number-ranges.js';
import {
  checksumContents,
  checksumKinds,
  configName,
  digestAlgorithms,
  flowOptionTypes,
  rejectIdleNames,
  type FieldsByType,
  type FlowOptions,
} from './options.js';

export interface FlowConfig {
  /** `element:pad`, with `*` wildcards. Absent from a config that only sets `generate`. */
  readonly pad?: string;
  /** Keeps to the source pads, or the sink pads, among those that `pad` fits. */
  readonly direction?: 'src' | 'sink';
  readonly options: FlowOptions;
  readonly expectationsDir?: string;
  readonly actualResultsDir?: string;
  readonly generate?: boolean;
  readonly location: Location;
}

const placeOptions = ['pad', 'direction', 'expectations-dir', 'actual-results-dir', 'generate-expectations'];

function asChecksum(field: Field, kinds: readonly string[]): boolean | string {
  const text = asText(field).replace(/^sha-/i, 'sha');
  const value = { kind: 'scalar', type: 'string', text } as const;
  return parseBoolean(text) ?? asChoice({ ...field, value }, ['true', 'false', ...kinds]);
}

function asNumberIn({ accepts, expected }: NumberRange): (field: Field) => number | undefined {
  return (field) => {
    if (!accepts(numberOf(field.value))) throw invalidValue(field, expected);
    return numberOf(field.value);
  };
}

function asFieldsByType(field: Field): FieldsByType {
  const { value, location } = field;
  const example = 'a quoted string of fields by type, such as "buffer={pts, dur}, caps={width}"';
  if (value.kind !== 'scalar' || !/^\s*$|=/.test(value.text)) throw invalidValue(field, example);
  const { fields } = parseStructure(`fields, ${value.text}`, location);
  return Object.fromEntries(fields.map((type) => [type.name, asTexts(type)]));
}

const readers = {
  boolean: asBoolean,
  checksum: (field: Field) => asChecksum(field, checksumKinds),
  digest: (field: Field) => asChecksum(field, digestAlgorithms),
  content: (field: Field) => asChoice(field, checksumContents),
  fields: asFieldsByType,
  names: asTexts,
  seconds: asNumberIn(numberRanges.seconds),
  decibels: asNumberIn(numberRanges.decibels),
  similarity: asNumberIn(numberRanges.similarity),
  count: asNumberIn(numberRanges.count),
};

export function readFlowConfig(config: Structure): FlowConfig {
  const known = Object.entries(flowOptionTypes);
  const options: Record<string, unknown> = {};
  for (const field of config.fields.filter(({ name }) => !placeOptions.includes(name))) {
    const [option, type] = known.find(([name]) => configName(name) === field.name) ?? [];
    if (!option || !type) {
      const names = [...placeOptions, ...known.map(([name]) => configName(name))];
      throw new InputError(
        `Unknown flow option "${field.name}". ${suggestName(field.name, names)}`,
        field.location,
      );
    }
    options[option] = readers[type](field);
  }
  const { location } = config;
  locating(location, () => rejectIdleNames(options));
  locating(location, () => rejectIdleContentOptions(options));
  const pad = optional(config, 'pad', asText);
  const generate = optional(config, 'generate-expectations', asBoolean);
  const direction = optional(config, 'direction', (field) => asChoice(field, ['src', 'sink'] as const));
  if (pad === undefined && (generate === undefined || direction || Object.keys(options).length > 0)) {
    throw new InputError('This validateflow config names no pad. Add one, such as pad=sink:sink.', location);
  }
  const expectationsDir = optional(config, 'expectations-dir', asText);
  const actualResultsDir = optional(config, 'actual-results-dir', asText);
  return { pad, direction, options, expectationsDir, actualResultsDir, generate, location };
}

/** The options as the fields of a config, such as `buffers-checksum=sha1`. */
export function writeFlowOptions(options: FlowOptions): string[] {
  const list = (names: readonly string[]): string => `{${names.join(', ')}}`;
  return (Object.entries(options) as [string, FlowOptions[keyof FlowOptions]][]).flatMap(
    ([option, value]) => {
      if (value === undefined) return [];
      if (typeof value !== 'object') return `${configName(option)}=${value}`;
      if (Array.isArray(value)) return `${configName(option)}=${list(value as string[])}`;
      const types = Object.entries(value as FieldsByType).map(([type, names]) => `${type}=${list(names)}`);
      return `${configName(option)}="${types.join(', ')}"`;
    },
  );
}
