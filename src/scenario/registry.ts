// Every action that a test may use: the built-in ones, and those that `--require` loads.
import { importModule } from '../support/import-module.js';
import { InputError, messageOf } from '../support/input-error.js';
import { appActions } from './actions/app.js';
import { checkActions } from './actions/checks.js';
import { crankClock } from './actions/clock.js';
import { runCommand } from './actions/command.js';
import { controlActions } from './actions/control.js';
import { debugActions } from './actions/debug.js';
import { eventActions } from './actions/events.js';
import { featureActions } from './actions/features.js';
import { httpActions } from './actions/http.js';
import { requestKeyUnit } from './actions/key-unit.js';
import { propertyActions } from './actions/properties.js';
import { seek } from './actions/seek.js';
import { corruptSocketRecv } from './actions/socket-faults.js';
import { stateActions } from './actions/states.js';
import { subPipelineActions } from './actions/sub-pipelines.js';
import { setTimedValues } from './actions/timed-values.js';
import { trackActions } from './actions/tracks.js';
import { wait } from './actions/wait.js';
import { defineAction, type ActionDefinition } from './define-action.js';

/** Users may have had actions of these names before they were built in. Theirs take precedence. */
const replaceable: readonly ActionDefinition[] = [httpActions, corruptSocketRecv].flat();

export const builtInActions: readonly ActionDefinition[] = [
  ...[stateActions, seek, eventActions, wait, crankClock, controlActions, propertyActions, setTimedValues],
  ...[checkActions, appActions, trackActions, requestKeyUnit, featureActions, subPipelineActions],
  ...[runCommand, debugActions, replaceable],
].flat();

const parameterTypes = ['string', 'boolean', 'integer', 'number', 'time', 'strings', 'caps'];

function isAction(value: unknown): value is ActionDefinition {
  const { name, run } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof name === 'string' && typeof run === 'function';
}

async function importActions(file: string): Promise<ActionDefinition[]> {
  let exported: Record<string, unknown>;
  try {
    exported = await importModule(file, { defineAction });
  } catch (error) {
    throw new InputError(`--require cannot load ${file}: ${messageOf(error)}`);
  }
  const actions = new Set(Object.values(exported).flat().filter(isAction));
  // A CommonJS module may be one action itself.
  if (actions.size === 0 && isAction(exported)) actions.add(exported);
  if (actions.size === 0)
    throw new InputError(`${file} exports no action. Export what defineAction returns.`);
  return [...actions];
}

export async function loadActions(modules: readonly string[]): Promise<Map<string, ActionDefinition>> {
  const actions = new Map(builtInActions.map((action) => [action.name, action]));
  for (const file of new Set(modules)) {
    for (const action of await importActions(file)) {
      const known = actions.get(action.name);
      if (known && !replaceable.includes(known))
        throw new InputError(`${file} defines the action "${action.name}", which exists already. Rename it.`);
      for (const [name, { type }] of Object.entries(action.parameters ?? {})) {
        if (Array.isArray(type) || parameterTypes.includes(type as string)) continue;
        throw new InputError(
          `${file}: the parameter "${name}" of ${action.name} needs a type. Use one of: ${parameterTypes.join(', ')}.`,
        );
      }
      actions.set(action.name, { ...action, isCustom: true });
    }
  }
  return actions;
}
