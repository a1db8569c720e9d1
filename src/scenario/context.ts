// What a running action may do.
import type { Element } from '../gst/element.js';
import { writtenValue } from '../gst/value.js';
import { asBoolean, optional } from '../syntax/field-values.js';
import { parseStructure } from '../syntax/parse-structure.js';
import type { Structure } from '../syntax/structure.js';
import type { Nesting } from './action-queue.js';
import type { ActionContext, ActionDefinition, ActionElement } from './define-action.js';
import { otherFieldsOf } from './parameters.js';
import type { Scenario } from './scenario.js';
import { elementNamed } from './targets.js';
import { throwFirstError, validateActions } from './validate.js';

function handleOf(element: Element): ActionElement {
  return {
    name: element.name,
    get: (property) => element.get(property),
    set: (property, value) => element.set(property, writtenValue(value)),
    emit: (signal, ...args) => element.emit(signal, args.map(writtenValue), (result) => result.plain),
    position: () => element.position(),
  };
}

export function createContext(
  scenario: Scenario,
  action: Structure,
  definition: ActionDefinition,
  nesting: Nesting,
): ActionContext {
  const { queue, host } = scenario;
  const { depth, rounds, path } = nesting;
  const runAll: ActionContext['runAll'] = (actions, ownRounds = 1, round = ownRounds - 1) =>
    queue.runAll(actions, {
      depth: depth + 1,
      rounds: rounds * ownRounds,
      path: round === ownRounds - 1 ? path : path.map((step) => ({ ...step, isLastRound: false })),
    });
  return {
    pipeline: handleOf(scenario.pipeline),
    element: (name) => handleOf(elementNamed(scenario, name)),
    depth,
    timesRun: (name) => queue.timesRun.get(name) ?? 0,
    checkpoint: (text) => host.checkpoint(text),
    setVariable: (name, value) => scenario.variables.set(name, writtenValue(value)),
    async run(text) {
      const inner = parseStructure(text, action.location);
      throwFirstError(validateActions([inner], host.actions));
      await runAll([inner]);
    },
    async waitForMessage(wanted) {
      await scenario.inbox.until(
        () => false,
        ({ type }) => type === wanted,
      );
    },
    scenario,
    action,
    otherFields: otherFieldsOf(action, definition),
    isOptional: optional(action, 'optional', asBoolean) ?? false,
    runAll,
    stop: () => queue.stop(nesting),
    inBackground: (work) => queue.inBackground(action, work),
  };
}
