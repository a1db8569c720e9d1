// Finds what is wrong with actions before any of them runs.
import { asBoolean, asStructures, optional } from '../syntax/field-values.js';
import { InputError, type Location } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { nearestName, suggestName } from '../support/nearest-name.js';
import { findField, numberValue, type Field, type Structure } from '../syntax/structure.js';
import { Variables } from '../syntax/variables.js';
import { writeValue } from '../syntax/write-structure.js';
import type { ActionDefinition } from './define-action.js';
import { otherFieldsOf, parametersOf, readParameter } from './parameters.js';
import { isIgnoredPlaybackTime } from './script.js';
import { isMeta } from './settings.js';

export interface Problem {
  /** A `doubt` is an error to `check`, and a warning to a run: gst-validate lets it pass. */
  readonly level: 'error' | 'doubt' | 'warning';
  readonly text: string;
  readonly location: Location | undefined;
  /** The name of the action, where the problem is that nothing defines it. */
  readonly unknownAction?: string;
}

const refusedActions: readonly (readonly [RegExp, string])[] = [[/^gtk-put-event$/, 'drives a GTK window']];

const checkingParameter = /^(expected-|check|compari|max-|timeout|timecode-|n-calls)/;

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return { level: 'error', text: error.reason, location: error.location };
  throw error;
}

export function throwFirstError(problems: readonly Problem[]): void {
  const error = problems.find(({ level }) => level === 'error');
  if (error) throw new InputError(error.text, error.location);
}

/**
 * A misspelling of a name that `matters`, such as `expected-positon`, is an error: the test would silently check less
 * than its author meant.
 */
export function unknownField(
  owner: string,
  { name, location }: Field,
  known: readonly string[],
  matters: (meant: string) => boolean,
): Problem {
  const meant = nearestName(name, known);
  const level = meant !== undefined && matters(meant) ? 'error' : 'doubt';
  return { level, text: `${owner} has no parameter "${name}". ${suggestName(name, known)}`, location };
}

function unknownAction(action: Structure, known: Iterable<string>): Problem[] {
  const { name, location } = action;
  if (optional(action, 'optional-action-type', asBoolean)) return [];
  const refusal = refusedActions.find(([pattern]) => pattern.test(name))?.[1];
  const nearest = nearestName(name, known);
  const text = refusal
    ? `The action "${name}" ${refusal}, which validateflow does not support. Run this test with gst-validate.`
    : name === 'set-restriction'
      ? 'The action "set-restriction" is for a transcode. Add tool=gst-validate-transcoding-1.0 to meta.'
      : `Unknown action "${name}". ${nearest ? `Did you mean "${nearest}"?` : '"validateflow -t" lists the actions, and --require loads your own.'}`;
  return [{ level: 'error', text, location, unknownAction: name }];
}

class Validator {
  readonly problems: Problem[] = [];

  /** `variables` holds a stand-in for each that is only known at run time. Without it, any name may exist. */
  constructor(
    private readonly definitions: ReadonlyMap<string, ActionDefinition>,
    private variables: Variables | undefined,
  ) {}

  action(action: Structure, depth: number): void {
    const definition = this.definitions.get(action.name);
    const error = (text: string): number =>
      this.problems.push({ level: 'error', text: `${action.name} ${text}`, location: action.location });
    if (!definition) return void this.problems.push(...unknownAction(action, this.definitions.keys()));
    if (depth > limits.nesting)
      return void error(`nests deeper than the limit of ${limits.nesting}. Flatten the actions.`);
    const parameters = parametersOf(definition);
    const has = (name: string): boolean => findField(action, name) !== undefined;
    const others = otherFieldsOf(action, definition);
    const matters = (name: string): boolean =>
      Boolean(definition.isCustom ?? parameters[name]?.required) || checkingParameter.test(name);
    const unknown = definition.otherFields
      ? []
      : others.map((field) => unknownField(action.name, field, Object.keys(parameters), matters));
    this.problems.push(...unknown);
    for (const [name, { required, description }] of Object.entries(parameters)) {
      if (required && !has(name) && !unknown.some(({ text }) => text.endsWith(`"${name}"?`)))
        error(`needs the parameter "${name}". ${description}`);
    }
    const complaint = unknown.every(({ level }) => level !== 'error') && definition.verify?.(has);
    if (complaint) error(complaint);
    if (definition.otherFields && others.length === 0 && action.name !== 'foreach')
      error(`needs a field. ${definition.otherFields}`);

    if (action.name === 'set-vars' || action.name === 'foreach') this.define(others);
    for (const field of action.fields) {
      try {
        this.field(field, definition, depth);
      } catch (thrown) {
        this.problems.push(problemOf(thrown));
      }
    }
    const defined = definition.defines?.((name) => this.variables?.get(name) !== undefined);
    if (defined) this.define([{ name: defined }]);
    // There is no telling which variables these leave behind.
    if (definition.isCustom || (defined && (depth > 0 || has('repeat')))) this.variables = undefined;
  }

  define(fields: readonly Pick<Field, 'name'>[]): void {
    for (const { name } of fields) this.variables?.set(name, numberValue('int', 1));
  }

  private field(field: Field, definition: ActionDefinition, depth: number): void {
    const parameter = parametersOf(definition)[field.name];
    const { location } = field;
    if (parameter?.type === 'actions')
      return asStructures(field).forEach((inner) => this.action(inner, depth + 1));
    if (parameter?.type === 'unresolved') {
      const inner =
        'items' in field.value ? asStructures(field).filter((structure) => !isMeta(structure)) : [];
      return inner.forEach((action) => this.action(action, depth + 1));
    }
    const written = writeValue(field.value);
    if (isIgnoredPlaybackTime(field)) {
      const text = `playback-time=${written} is ignored, as in gst-validate, because it is a whole number. For seconds, write ${written}.0.`;
      if (Number(written) > 0) this.problems.push({ level: 'warning', text, location });
    } else if (written.includes('$(')) {
      const references = written.match(/\$\(\w+\)/g) ?? [];
      this.variables?.resolve({ name: references.join(' '), fields: [], location });
    } else if (parameter && !written.includes('expr(')) {
      const { variables } = this;
      readParameter(field, parameter, (name) => (!variables || variables.get(name) ? 1 : undefined));
    }
  }
}

/** With `variables`, it also finds the references to undefined ones. */
export function validateActions(
  actions: readonly Structure[],
  definitions: ReadonlyMap<string, ActionDefinition>,
  variables?: Variables,
): Problem[] {
  const validator = new Validator(definitions, variables && new Variables(variables.entries()));
  validator.define(['position', 'duration', 'repeat'].map((name) => ({ name })));
  for (const action of actions) validator.action(action, 0);
  return validator.problems;
}
