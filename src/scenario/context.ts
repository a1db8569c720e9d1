// What a running action may do.
import type { Element } from '../gst/element.js';
import { writtenValue } from '../gst/value.js';
import { asBoolean, optional } from '../syntax/field-values.js';
import { parseStructure } from '../syntax/parse-structure.js';
import type { Structure } from '../syntax/structure.js';
import type { ActionContext, ActionElement } from './define-action.js';
import type { EnclosingTest } from './enclosing-test.js';
import { otherFieldsOf } from './parameters.js';
import type { RunningScenario } from './running-scenario.js';
import { elementNamed } from './targets.js';
import { throwFirstError, validateActions } from './validate.js';

/** Where an action stands among the loops around it. */
export interface Nesting {
  readonly depth: number;
  /** The product of their rounds. */
  readonly rounds: number;
  /** The action and those around it, outermost first. */
  readonly path: readonly { readonly action: Structure; readonly isLastRound: boolean }[];
}

/** What an action may ask of the queue that runs it. */
interface Queue {
  readonly timesRun: ReadonlyMap<string, number>;
  runAll(actions: readonly Structure[], nesting: Nesting): Promise<void>;
  inBackground(action: Structure, work: Promise<unknown>): void;
  react(work: Promise<void>): Promise<void>;
  fail(action: Structure, details: string): void;
  stop(nesting: Nesting): never;
}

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
  scenario: RunningScenario,
  queue: Queue,
  test: EnclosingTest,
  action: Structure,
  nesting: Nesting,
): ActionContext {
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
    checkpoint: (text) => test.checkpoint(text),
    setVariable: (name, value) => scenario.variables.set(name, writtenValue(value)),
    async run(text) {
      const inner = parseStructure(text, action.location);
      throwFirstError(validateActions([inner], test.actions));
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
    otherFields: otherFieldsOf(action, test.actions.get(action.name)!),
    isOptional: optional(action, 'optional', asBoolean) ?? false,
    runAll,
    report: (id, details) =>
      test.issues.report(id, { detectedOn: action.name, details, location: action.location }),
    fail: (details) => queue.fail(action, details),
    react: (work) => queue.react(work),
    stop: () => queue.stop(nesting),
    inBackground: (work) => queue.inBackground(action, work),
  };
}
