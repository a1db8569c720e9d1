// One pipeline and the actions that drive it, from the first state change to the last.
import type { Element } from '../gst/element.js';
import { c } from '../gst/functions.js';
import { GObject } from '../gst/object.js';
import { inOrder } from '../gst/tap/queue.js';
import { TestClock } from '../gst/test-clock.js';
import { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { IssueLog } from '../issues/issue-log.js';
import { InputError, type Location } from '../support/input-error.js';
import type { Structure } from '../syntax/structure.js';
import { Variables } from '../syntax/variables.js';
import { ActionQueue } from './action-queue.js';
import { BusMonitor } from './bus-monitor.js';
import { runConfigActions } from './configure.js';
import type { EnclosingTest } from './enclosing-test.js';
import { Inbox, ScenarioEnded } from './inbox.js';
import { Playback } from './playback.js';
import type { RunningScenario } from './running-scenario.js';
import { usesTestClock } from './script.js';
import { isMeta, readSettings, type Settings } from './settings.js';
import { throwFirstError, validateActions } from './validate.js';

export interface Script {
  readonly settings: Settings;
  readonly actions: readonly Structure[];
  readonly variables: Variables;
}

export class Scenario implements RunningScenario {
  readonly watched: WatchedPipeline;
  readonly inbox: Inbox;
  readonly playback: Playback;
  readonly monitor: BusMonitor;
  readonly issues: IssueLog;
  readonly settings: Settings;
  readonly variables: Variables;
  readonly clock: TestClock | undefined;
  /** Resolves once the pipeline has been told to start, or its actions have begun. */
  readonly launched: Promise<void>;
  readonly finished: Promise<void>;
  protected readonly queue: ActionQueue;
  protected readonly endChecks: (() => void)[] = [];
  private markLaunched = (): void => {};
  private markFinished = (): void => {};

  constructor(
    readonly pipeline: Element,
    private readonly script: Script,
    private readonly test: EnclosingTest,
    readonly family: Map<string, Scenario> = new Map(),
    private readonly states: Map<() => unknown, unknown> = new Map(),
  ) {
    const { settings, variables, actions } = script;
    this.issues = test.issues;
    this.settings = settings;
    this.variables = variables;
    this.launched = new Promise((resolve) => (this.markLaunched = resolve));
    this.finished = new Promise((resolve) => (this.markFinished = resolve));
    this.watched = new WatchedPipeline(pipeline);
    this.inbox = new Inbox(
      ({ type }) => (type === 'eos' && !settings.ignoreEos) || (type === 'error' && !settings.allowErrors),
    );
    this.monitor = new BusMonitor(this.watched, settings, test);
    this.playback = new Playback(this.watched, this.inbox, settings);
    this.queue = new ActionQueue(this, test);
    this.watched.onMessage((message) => this.inbox.add(message));
    family.set(pipeline.name, this);
    test.record(this.watched);
    if (actions.length > 0 || !this.isMain) this.playback.watchSinks();
    this.clock = usesTestClock(actions) ? TestClock.create() : undefined;
    this.chooseClock();
  }

  get isMain(): boolean {
    return this.family.values().next().value === this;
  }

  kept<State>(create: () => State): State {
    if (!this.states.has(create)) this.states.set(create, create());
    return this.states.get(create) as State;
  }

  atEnd(check: () => void): void {
    this.endChecks.push(check);
  }

  /** A sub-pipeline works beside the main one, so it says nothing. */
  setActivity(text: string, location?: Location): void {
    if (this.isMain) this.test.setActivity({ text, location });
  }

  seeking(seqnum: number | undefined): Promise<void> {
    return this.test.seeking(seqnum);
  }

  visit(action: Structure): Promise<void> {
    return this.queue.visit(action);
  }

  loadScenario(name: string, from: Location): Structure[] {
    return this.test.loadScenario(name, from);
  }

  async startSubPipeline(
    build: () => Promise<Element>,
    structures: readonly Structure[],
    onFailure: (error: unknown) => void,
  ): Promise<void> {
    const { test, family, states } = this;
    const variables = new Variables(this.variables.entries());
    const written = structures.filter((structure) => !isMeta(structure));
    throwFirstError(validateActions(written, test.actions));
    const actions = runConfigActions(written, test.actions, variables);
    const settings = readSettings(structures.filter(isMeta), test.coreConfigs);
    const scenario = new Scenario(await build(), { settings, actions, variables }, test, family, states);
    scenario.play().catch(onFailure);
    await scenario.launched;
  }

  async play(onActionsDone?: () => Promise<void>): Promise<void> {
    try {
      const actions = await this.queue.prepare(this.script.actions);
      if (!this.settings.handlesStates) await this.start();
      this.markLaunched();
      await this.queue.runAll(actions);
      await onActionsDone?.();
      await this.idle();
    } catch (error) {
      if (!(error instanceof ScenarioEnded)) throw error;
    } finally {
      await this.finish();
    }
  }

  private chooseClock(): void {
    const { useSystemClock, baseTime, startTime } = this.settings;
    const clock = this.clock ?? (useSystemClock ? GObject.take(c.gst_system_clock_obtain()) : undefined);
    if (clock) c.gst_pipeline_use_clock(this.pipeline.address, clock.address);
    // Elements get it before they preroll, which shows in the timestamps of some sources.
    if (this.clock) c.gst_element_set_clock(this.pipeline.address, this.clock.address);
    if (startTime !== undefined) c.gst_element_set_start_time(this.pipeline.address, startTime);
    if (baseTime !== undefined) c.gst_element_set_base_time(this.pipeline.address, baseTime);
  }

  protected async start(): Promise<void> {
    const { targetState } = this.settings;
    this.setActivity(
      `waiting for the pipeline to reach ${targetState.toUpperCase()}, which needs a buffer at each sink`,
    );
    if (await this.playback.change(targetState, this.markLaunched)) return;
    if (this.monitor.errorCount === 0) {
      const details = `The pipeline did not go to ${targetState.toUpperCase()}, and no element said why.`;
      this.test.issues.report('state::change-failure', { detectedOn: this.pipeline.name, details });
    }
    if (!this.settings.allowErrors) throw new ScenarioEnded();
  }

  /** With no action left, EOS ends the scenario even where it would be ignored: nothing else could. */
  protected async idle(): Promise<void> {
    const { inbox, playback, queue } = this;
    this.setActivity('waiting for EOS, with no action left. A stream that does not end needs a stop action');
    for (;;) {
      const mayMoveOn = (): boolean =>
        (playback.target === 'playing' && !playback.hasFailed) ||
        playback.resumeTimer !== undefined ||
        queue.isBusy;
      const isStuck = (): boolean => this.isMain && !mayMoveOn();
      // An action may have taken the error that would otherwise end the scenario.
      const isBroken = (): boolean =>
        this.monitor.errorCount > 0 && (!this.settings.allowErrors || isStuck());
      await inbox.until(() => inbox.isAtEos || queue.hasVisitors || isStuck() || isBroken());
      if (queue.hasVisitors) await queue.runVisitors();
      else if (inbox.isAtEos || playback.hasFailed || isBroken()) return;
      else {
        const state = playback.target.toUpperCase();
        throw new InputError(
          `The scenario leaves the pipeline in ${state}, so the test can never end. Add play or stop.`,
          this.script.actions.at(-1)?.location,
        );
      }
    }
  }

  protected async leavePipeline(): Promise<void> {
    await this.playback.request('null');
  }

  private async finish(): Promise<void> {
    this.inbox.close();
    this.setActivity('stopping the pipeline: an element does not let it go to NULL');
    await this.queue.settle();
    await inOrder();
    await this.monitor.settle();
    this.queue.reportUnfinished();
    for (const check of this.endChecks) check();
    if (this.isMain) await this.test.ending();
    await this.leavePipeline();
    if (this.isMain) {
      const others = [...this.family.values()].filter((other) => other !== this);
      for (const other of others) other.inbox.close();
      await Promise.all(others.map((other) => other.finished));
    }
    await inOrder();
    await this.monitor.settle();
    this.monitor.checkDropped();
    this.markLaunched();
    this.markFinished();
  }
}
