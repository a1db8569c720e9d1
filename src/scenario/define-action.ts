// The API for actions. The built-in ones are written with it too.
import type { IssueId } from '../issues/issue-types.js';
import type { NumberLookup } from '../syntax/expression.js';
import type { Field, Structure } from '../syntax/structure.js';
import type { RunningScenario } from './running-scenario.js';

/** What `run` receives for each type of parameter. */
export interface ParameterTypes {
  string: string;
  boolean: boolean;
  integer: number;
  number: number;
  /** Nanoseconds. A test writes seconds such as `1.5`, or whole nanoseconds. `-1` gives 2^64 - 1. */
  time: bigint;
  /** @internal A time that may be negative. */
  offset: bigint;
  strings: string[];
  /** As text. */
  caps: string;
  /** @internal As written. */
  value: Field;
  /** @internal As written, with its variables still in it. */
  unresolved: Field;
  /** @internal Their variables are replaced when they run. */
  actions: Structure[];
}

/** A type of parameter that only one kind of test has. Not for custom actions. */
export interface ParameterReader<Value = unknown> {
  /** What the help calls it. */
  readonly name: string;
  /** @internal */
  read(field: Field, lookup: NumberLookup): Value;
}

export interface ActionParameter {
  /** A type, or the words to choose from. */
  readonly type: keyof ParameterTypes | readonly string[] | ParameterReader;
  readonly description: string;
  readonly required?: boolean;
}

export type ActionParameters = Readonly<Record<string, ActionParameter>>;

type ValueOf<Type> = Type extends keyof ParameterTypes
  ? ParameterTypes[Type]
  : Type extends readonly (infer Choice)[]
    ? Choice
    : Type extends ParameterReader<infer Value>
      ? Value
      : never;

export type ActionArguments<Parameters extends ActionParameters> = {
  readonly [Name in keyof Parameters]:
    ValueOf<Parameters[Name]['type']> | (Parameters[Name]['required'] extends true ? never : undefined);
};

export interface ActionElement {
  readonly name: string;
  /** Enums, flags, caps and the like come as text. */
  get(property: string): Promise<string | number | bigint | boolean | null>;
  set(property: string, value: string | number | bigint | boolean): Promise<void>;
  /** Resolves to the signal's result, if it has one. */
  emit(
    signal: string,
    ...args: (string | number | bigint | boolean)[]
  ): Promise<string | number | bigint | boolean | null | undefined>;
  /** In nanoseconds, if it is known. */
  position(): Promise<bigint | undefined>;
}

export interface ActionContext {
  readonly pipeline: ActionElement;
  /** Throws if the pipeline has no such element. */
  element(name: string): ActionElement;
  /** How many other actions, such as `foreach`, this one runs inside. */
  readonly depth: number;
  /** How often actions of this name have been started so far. */
  timesRun(action: string): number;
  /** Writes a checkpoint to every log. */
  checkpoint(text?: string): Promise<void>;
  /** Defines `$(name)` for the actions that follow. */
  setVariable(name: string, value: string | number | boolean): void;
  /** Runs another action, written as in a test file. */
  run(action: string): Promise<void>;
  /** Waits for a bus message of this type, such as `eos`. */
  waitForMessage(type: string): Promise<void>;
  /** @internal */
  readonly scenario: RunningScenario;
  /** @internal The action, with its variables replaced. */
  readonly action: Structure;
  /** @internal The fields that are not declared parameters. */
  readonly otherFields: readonly Field[];
  /** @internal */
  readonly isOptional: boolean;
  /** @internal Runs actions inside this one, as one of `rounds` rounds. */
  runAll(actions: readonly Structure[], rounds?: number, round?: number): Promise<void>;
  /** @internal Reports an issue at this action's line. */
  report(id: IssueId, details: string): void;
  /** @internal Fails the test as throwing does, but lets the action go on. */
  fail(details: string): void;
  /** @internal `work` answers something that has happened, so the end of the scenario must not overtake it. */
  react(work: Promise<void>): Promise<void>;
  /** @internal Ends the scenario. */
  stop(): never;
  /** @internal The next action starts at once, but the test must not end before `work` has. */
  inBackground(work: Promise<unknown>): void;
}

export interface ActionDefinition<Parameters extends ActionParameters = ActionParameters> {
  readonly name: string;
  readonly description: string;
  readonly parameters?: Parameters;
  /** @internal What fields with free names mean, for an action that takes them. */
  readonly otherFields?: string;
  /** @internal Takes the place of `run` before the pipeline is built, if it returns true. */
  configure?(args: ActionArguments<Parameters>, isOptional: boolean): boolean;
  /** @internal Takes the place of `run` before the pipeline starts, if no timed action comes earlier. */
  runEarly?(args: ActionArguments<Parameters>, context: ActionContext): Promise<void>;
  /** @internal The variable that it defines, given those that exist. */
  defines?(exists: (variable: string) => boolean): string;
  /** @internal Loaded with `--require`. */
  readonly isCustom?: boolean;
  /** @internal Says what is wrong with the fields as a whole, before anything runs. */
  verify?(has: (field: string) => boolean): string | undefined;
  /** The next action starts when this is done. Throwing fails the test with `scenario::execution-error`. */
  run(args: ActionArguments<Parameters>, context: ActionContext): void | Promise<void>;
}

/** Declares an action. Export the result from a module, and load that with `--require`. */
export function defineAction<const Parameters extends ActionParameters = Record<never, never>>(
  definition: ActionDefinition<Parameters>,
): ActionDefinition {
  return definition;
}
