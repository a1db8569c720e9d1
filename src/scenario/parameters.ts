// From the fields of an action to the arguments of its definition.
import { asClockTime } from '../syntax/clock-time.js';
import { evaluate, type NumberLookup } from '../syntax/expression.js';
import {
  asBoolean,
  asCapsText,
  asChoice,
  asInteger,
  asNumber,
  asStructures,
  asText,
  asTexts,
  numberOf,
} from '../syntax/field-values.js';
import { locating } from '../support/input-error.js';
import { findField, type Field, type Structure } from '../syntax/structure.js';
import type { Variables } from '../syntax/variables.js';
import type {
  ActionArguments,
  ActionDefinition,
  ActionParameter,
  ActionParameters,
} from './define-action.js';

/** Those that every action takes. */
export const commonParameters = {
  'playback-time': {
    type: 'time',
    description: 'Waits until the stream has reached this position, in seconds such as 1.0.',
  },
  playback_time: { type: 'time', description: 'An older spelling of playback-time.' },
  'on-message': {
    type: 'string',
    description: 'Waits for a bus message of this type. With playback-time, whichever comes first.',
  },
  repeat: { type: 'number', description: 'Runs the action this often. $(repeat) counts from 0.' },
  optional: {
    type: 'boolean',
    description:
      'The test may end before the action has run. With it, run-command may also fail, and set-property may find nothing to set.',
  },
  timeout: { type: 'time', description: 'Fails the test and ends it, if the action takes longer.' },
  'max-execution-duration': {
    type: 'time',
    description: 'Fails the test if the action took longer, but lets it go on.',
  },
  name: { type: 'string', description: 'A label for the reader.' },
  'optional-action-type': { type: 'boolean', description: 'Leaves the action out if nothing defines it.' },
} as const satisfies ActionParameters;

export function parametersOf(definition: ActionDefinition): ActionParameters {
  return { ...commonParameters, ...definition.parameters };
}

function asCalculated(field: Field, lookup: NumberLookup): number {
  const { value, location } = field;
  if (value.kind !== 'scalar' || numberOf(value) !== undefined) return asNumber(field);
  return locating(location, () => evaluate(value.text, lookup));
}

export function asOffset(field: Field, lookup: NumberLookup): bigint {
  const { value } = field;
  const number = numberOf(value) ?? 0;
  if (value.kind !== 'scalar' || number >= 0 || number === -1) return asClockTime(field, lookup);
  return -asClockTime({ ...field, value: { ...value, text: value.text.replace('-', '') } });
}

export function readParameter(field: Field, { type }: ActionParameter, lookup: NumberLookup): unknown {
  if (typeof type !== 'string') return 'name' in type ? type.read(field, lookup) : asChoice(field, type);
  if (type === 'time') return asClockTime(field, lookup);
  if (type === 'offset') return asOffset(field, lookup);
  if (type === 'number') return asCalculated(field, lookup);
  if (type === 'value' || type === 'unresolved') return field;
  return {
    string: asText,
    boolean: asBoolean,
    integer: asInteger,
    strings: asTexts,
    caps: asCapsText,
    actions: asStructures,
  }[type](field);
}

/** Replaces the variables in an action, but not in the actions that it holds. */
export function resolveAction(
  action: Structure,
  parameters: ActionParameters,
  variables: Variables,
): Structure {
  const fields = action.fields.flatMap((field) =>
    ['actions', 'unresolved'].includes(parameters[field.name]?.type as string)
      ? field
      : variables.resolve({ ...action, fields: [field] }).fields,
  );
  return { ...action, fields };
}

export function readArguments<Parameters extends ActionParameters>(
  action: Structure,
  parameters: Parameters,
  lookup: NumberLookup,
): ActionArguments<Parameters> {
  const entries = Object.entries(parameters).map(([name, parameter]) => {
    const field = findField(action, name);
    return [name, field && readParameter(field, parameter, lookup)];
  });
  return Object.fromEntries(entries) as ActionArguments<Parameters>;
}

export function otherFieldsOf(action: Structure, definition: ActionDefinition): Field[] {
  const parameters = parametersOf(definition);
  return action.fields.filter(({ name }) => !Object.hasOwn(parameters, name));
}
