// Runs the actions of a scenario one after another, and knows which never finished.
import { formatTime } from '../flow/time.js';
import { ProcessGone } from '../host/test-process.js';
import { noTime } from '../syntax/clock-time.js';
import { asBoolean, optional } from '../syntax/field-values.js';
import { InputError, messageOf } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { numberValue, type Structure } from '../syntax/structure.js';
import { writeStructure } from '../syntax/write-structure.js';
import { createContext, type Nesting } from './context.js';
import type { ActionArguments, ActionDefinition } from './define-action.js';
import type { EnclosingTest } from './enclosing-test.js';
import { ScenarioEnded, ScenarioStopped } from './inbox.js';
import { commonParameters, parametersOf, readArguments, resolveAction } from './parameters.js';
import type { RunningScenario } from './running-scenario.js';
import { hasFixedTime, hasTrigger, isIgnoredPlaybackTime } from './script.js';
import { awaitTrigger } from './trigger.js';
import { startTimer } from '../support/timer.js';

/**
 * Ends the test with the outcome `error`. Any other exception in an action only reports an issue, and the next action
 * runs.
 */
export class ScriptError extends InputError {}

const outermost: Nesting = { depth: 0, rounds: 1, path: [] };

function checkLimits({ depth, rounds }: Nesting, { location }: Structure): void {
  if (depth > limits.nesting)
    throw new ScriptError(`Actions nest deeper than the limit of ${limits.nesting}. Flatten them.`, location);
  if (rounds > limits.loopCount) {
    throw new ScriptError(
      `This would run ${rounds} times, and the limit is ${limits.loopCount}. Use fewer rounds.`,
      location,
    );
  }
}

export class ActionQueue {
  readonly timesRun = new Map<string, number>();
  wasStopped = false;
  private readonly unfinished = new Set<Structure>();
  private readonly reactions = new Set<Promise<unknown>>();
  private readonly background = new Set<{ action: Structure }>();
  /** Actions that another scenario wants run here. */
  private readonly visitors: (() => Promise<void>)[] = [];

  constructor(
    private readonly scenario: RunningScenario,
    private readonly test: EnclosingTest,
  ) {}

  get isBusy(): boolean {
    return this.background.size > 0;
  }

  get hasVisitors(): boolean {
    return this.visitors.length > 0;
  }

  /** Runs the actions that must not wait for the pipeline to start, and returns the others. */
  async prepare(actions: readonly Structure[]): Promise<Structure[]> {
    const { variables } = this.scenario;
    const firstTimed = actions.findIndex(hasFixedTime);
    const untimed = firstTimed < 0 ? actions : actions.slice(0, firstTimed);
    const early = new Set(
      untimed.filter((action) => this.test.actions.get(action.name)?.runEarly && !hasTrigger(action)),
    );
    const later = actions.filter((action) => !early.has(action));
    for (const action of later) this.unfinished.add(action);
    const lastEarly = untimed.findLastIndex((action) => early.has(action));
    const before = variables.entries();
    for (const action of untimed.slice(0, lastEarly + 1)) {
      if (early.has(action)) await this.execute(action, outermost, 'runEarly');
      else if (action.name === 'set-vars') variables.setAll(await this.resolve(action));
    }
    // Each set-vars runs again in its turn, and may count on the earlier value.
    for (const [name, value] of before) variables.set(name, value);
    return later;
  }

  async runAll(actions: readonly Structure[], nesting: Nesting = outermost): Promise<void> {
    for (const action of actions) this.unfinished.add(action);
    for (const action of actions) {
      if (this.test.actions.has(action.name)) await this.repeat(action, nesting);
      this.unfinished.delete(action);
    }
  }

  /** Resolves when the action has run, after the scenario's own. */
  visit(action: Structure): Promise<void> {
    return new Promise((resolve) => {
      this.visitors.push(() => this.runAll([action]).finally(resolve));
      this.scenario.inbox.wake();
    });
  }

  async runVisitors(): Promise<void> {
    for (let visitor; (visitor = this.visitors.shift());) await visitor();
  }

  inBackground(action: Structure, work: Promise<unknown>): void {
    const entry = { action };
    this.background.add(entry);
    const done = (): void => {
      this.background.delete(entry);
      this.scenario.inbox.wake();
    };
    work.then(done, (error: unknown) => {
      if (!(error instanceof ScenarioEnded)) this.fail(action, messageOf(error));
      // Work that the end of the scenario cut short stays, to be reported.
      else if (!(error instanceof ScenarioStopped)) return;
      done();
    });
  }

  /** `work` answers something that has happened, so the end of the scenario must not overtake it. */
  react(work: Promise<void>): Promise<void> {
    const tracked: Promise<unknown> = work.catch(() => {}).then(() => this.reactions.delete(tracked));
    this.reactions.add(tracked);
    return work;
  }

  async settle(): Promise<void> {
    await Promise.all(this.reactions);
  }

  fail({ name, location }: Structure, details: string): void {
    this.test.issues.report('scenario::execution-error', { detectedOn: name, details, location });
  }

  /** Ends the scenario on purpose. The actions that led here count as done, but not a loop with rounds left. */
  stop({ path }: Nesting): never {
    for (const { action, isLastRound } of path) if (isLastRound) this.unfinished.delete(action);
    this.wasStopped = true;
    this.scenario.inbox.close();
    throw new ScenarioStopped();
  }

  reportUnfinished(): void {
    const mayRemain = (action: Structure): boolean =>
      ['stop', 'eos'].includes(action.name) || (optional(action, 'optional', asBoolean) ?? false);
    const left = [...[...this.background].map(({ action }) => action), ...this.unfinished].filter(
      (action) => !mayRemain(action),
    );
    const [first] = left;
    if (!first) return;
    const lines = left
      .slice(0, 10)
      .map((action) => `  line ${action.location.line}: ${writeStructure(action).slice(0, 200)}`);
    const heading =
      left.length === 1
        ? '1 action was not executed, or did not finish:'
        : `${left.length} actions were not executed, or did not finish:`;
    this.test.issues.report('scenario::not-ended', {
      detectedOn: first.name,
      details: [heading, ...lines].join('\n'),
      location: first.location,
    });
  }

  private definitionOf({ name }: Structure): ActionDefinition {
    return this.test.actions.get(name)!;
  }

  /** Replaces the variables in some fields of an action, with the position and duration of this moment. */
  private async resolve(action: Structure, names?: readonly string[]): Promise<Structure> {
    const { pipeline, variables } = this.scenario;
    const fields = action.fields.filter(
      (field) => (names?.includes(field.name) ?? true) && !isIgnoredPlaybackTime(field),
    );
    const written = JSON.stringify(fields, ['value', 'text', 'items', 'structures', 'fields']);
    for (const name of ['position', 'duration'] as const) {
      if (!written.includes(name)) continue;
      const time =
        (await pipeline[name]()) ?? (name === 'duration' ? this.scenario.settings.mediaDuration : undefined);
      variables.set(name, numberValue('double', time === undefined ? Number.MAX_VALUE : Number(time) / 1e9));
    }
    return resolveAction({ ...action, fields }, parametersOf(this.definitionOf(action)), variables);
  }

  private async common(
    action: Structure,
    ...names: (keyof typeof commonParameters)[]
  ): Promise<ActionArguments<typeof commonParameters>> {
    return readArguments(await this.resolve(action, names), commonParameters, this.scenario.variables.number);
  }

  private async repeat(action: Structure, { depth, rounds, path }: Nesting): Promise<void> {
    const { repeat } = await this.common(action, 'repeat');
    // As in gst-validate, an action runs at least once.
    const count = Math.max(1, Math.trunc(repeat ?? 1));
    for (let round = 0; round < count; round++) {
      const step = { action, isLastRound: round === count - 1 };
      const nesting = { depth, rounds: rounds * count, path: [...path, step] };
      checkLimits(nesting, action);
      if (repeat !== undefined) this.scenario.variables.set('repeat', numberValue('int', round));
      const trigger = await this.common(
        action,
        'playback-time',
        'playback_time',
        'on-message',
        'timeout',
        'max-execution-duration',
      );
      const written = trigger['playback-time'] ?? trigger.playback_time;
      const time = written === noTime ? undefined : written;
      if (time !== undefined || trigger['on-message'])
        await awaitTrigger(this.scenario, action, time, trigger['on-message']);
      const start = process.hrtime.bigint();
      await this.within(trigger.timeout ?? noTime, action, nesting, this.execute(action, nesting, 'run'));
      const [took, most = noTime] = [process.hrtime.bigint() - start, trigger['max-execution-duration']];
      if (took > most)
        this.fail(action, `It took ${formatTime(took)}, and max-execution-duration is ${formatTime(most)}.`);
    }
  }

  /** Gives up on `work` at the timeout, since an action that is stuck may not notice the end of the scenario. */
  private within(
    timeout: bigint,
    { name, location }: Structure,
    { path }: Nesting,
    work: Promise<void>,
  ): Promise<void> {
    if (timeout === noTime) return work;
    return new Promise((resolve, reject) => {
      const expire = (): void => {
        const details = `${name} was not done within its timeout of ${formatTime(timeout)}.`;
        this.test.issues.report('scenario::action-timeout', { detectedOn: name, details, location });
        for (const { action } of path) this.unfinished.delete(action);
        this.scenario.inbox.close();
        reject(new ScenarioEnded());
      };
      const timer = startTimer(Number(timeout) / 1e6, expire);
      work.finally(() => clearTimeout(timer)).then(resolve, reject);
    });
  }

  private async execute(written: Structure, nesting: Nesting, method: 'run' | 'runEarly'): Promise<void> {
    const { scenario } = this;
    if (scenario.inbox.isClosed) throw new ScenarioEnded();
    const definition = this.definitionOf(written);
    scenario.setActivity(`running ${writeStructure(written).slice(0, 200)}`, written.location);
    const action = await this.resolve(written);
    const args = readArguments(action, definition.parameters ?? {}, scenario.variables.number);
    this.timesRun.set(action.name, (this.timesRun.get(action.name) ?? 0) + 1);
    try {
      await definition[method]?.(args, createContext(scenario, this, this.test, action, nesting));
    } catch (error) {
      if (error instanceof ScenarioEnded || error instanceof ScriptError || error instanceof ProcessGone)
        throw error;
      this.fail(action, error instanceof InputError ? error.reason : messageOf(error));
    }
  }
}
