// The actions that change the registry run before the pipeline is built.
import { InputError, messageOf } from '../support/input-error.js';
import type { Structure } from '../syntax/structure.js';
import { Variables } from '../syntax/variables.js';
import type { ActionDefinition } from './define-action.js';
import { commonParameters, parametersOf, readArguments, resolveAction } from './parameters.js';

/** Returns the actions that remain to be run. */
export function runConfigActions(
  actions: readonly Structure[],
  definitions: ReadonlyMap<string, ActionDefinition>,
  globals: Variables,
): Structure[] {
  const variables = new Variables(globals.entries());
  return actions.filter((written) => {
    const definition = definitions.get(written.name);
    if (written.name === 'set-vars') variables.setAll(written);
    if (!definition?.configure) return true;
    const action = resolveAction(written, parametersOf(definition), variables);
    const args = readArguments(action, definition.parameters ?? {}, variables.number);
    const { optional = false } = readArguments(
      action,
      { optional: commonParameters.optional },
      variables.number,
    );
    try {
      return !definition.configure(args, optional);
    } catch (error) {
      throw new InputError(messageOf(error), action.location);
    }
  });
}
