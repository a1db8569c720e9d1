// The test's actions, on a pipeline that belongs to a program. The program starts it and stops it.
import { declare, type Pointer } from '../../gst/declare.js';
import { stateNames, type Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import type { BusMessage } from '../../gst/message.js';
import type { EnclosingTest } from '../../scenario/enclosing-test.js';
import { Scenario, type Script } from '../../scenario/scenario.js';

const native = declare('tap', {
  vf_pass_message: ['void', 'pointer', 'pointer'],
  vf_withhold_message: ['pointer?'],
});

export class ProgramScenario extends Scenario {
  /** Resolves when the program may make its first change of state. */
  readonly mayStart: Promise<void>;
  /** Whether actions may still use the pipeline. */
  isActing: boolean;
  private hasActionsLeft: boolean;
  private hasReachedTarget = false;
  private hasFinished = false;
  /** Most programs end at EOS, and would race the actions. So they hear of it once those are done. */
  private withheldEos: Pointer | null = null;
  private isEosStale = false;
  private markMayStart = (): void => {};

  constructor(pipeline: Element, script: Script, test: EnclosingTest) {
    super(pipeline, script, test);
    this.isActing = this.hasActionsLeft = script.actions.length > 0;
    this.mayStart = new Promise((resolve) => (this.markMayStart = resolve));
    this.watched.onMessage((message) => this.see(message));
    void this.finished.then(() => {
      this.hasFinished = true;
      this.isActing = false;
      this.letProgramStart();
    });
  }

  /** Whether a `stop` action ended it. */
  get wasStopped(): boolean {
    return this.queue.wasStopped;
  }

  /** With `handles-states` the program waits for the actions. One that needs the program calls this. */
  letProgramStart(): void {
    this.markMayStart();
  }

  /** The program is stopping the pipeline, which ends the scenario as EOS does. */
  async yieldToProgram(): Promise<void> {
    // A program may try its pipeline out before it plays it.
    const mayGoOn = this.settings.ignoreEos || !(this.hasReachedTarget || this.settings.handlesStates);
    if (mayGoOn && this.hasActionsLeft && !this.inbox.isClosed) return;
    this.isEosStale = true;
    this.inbox.close();
    await this.finished;
  }

  /** The process is gone, so whatever waits for it will never finish. */
  abandon(): void {
    if (this.hasFinished) return;
    this.queue.reportUnfinished();
    for (const check of this.endChecks.splice(0)) check();
    this.monitor.checkDropped();
  }

  protected override async start(): Promise<void> {
    this.letProgramStart();
    if (!this.hasActionsLeft) return;
    const state = this.settings.targetState.toUpperCase();
    this.setActivity(
      `waiting for the program to bring ${this.pipeline.name} to ${state}, where the actions start. target-state in meta chooses another state`,
    );
    await this.inbox.until(() => this.hasReachedTarget || state === 'NULL');
    this.inbox.discard('async-done');
  }

  protected override async idle(): Promise<void> {
    const { inbox, queue, settings } = this;
    this.hasActionsLeft = false;
    this.letProgramStart();
    if (this.isActing)
      this.setActivity(
        'waiting for the program to end, with no action left. One that does not end needs a stop action',
      );
    for (;;) {
      await inbox.until(() => (inbox.isAtEos && !settings.ignoreEos) || queue.hasVisitors);
      if (!queue.hasVisitors) return;
      await queue.runVisitors();
    }
  }

  protected override async leavePipeline(): Promise<void> {
    const eos = this.withheldEos;
    this.withheldEos = null;
    this.hasActionsLeft = false;
    if (this.wasStopped) await super.leavePipeline();
    else clearTimeout(this.playback.resumeTimer);
    if (!eos) return;
    if (this.wasStopped || this.isEosStale || !this.inbox.hasEos) c.gst_mini_object_unref(eos);
    else await native.vf_pass_message.async(this.pipeline.address, eos);
  }

  private see({ type, source, state }: BusMessage): void {
    if (source !== this.pipeline) return;
    if (state && stateNames.indexOf(state) >= stateNames.indexOf(this.settings.targetState))
      this.hasReachedTarget = true;
    if (type !== 'eos' || !this.isActing || this.inbox.isClosed || this.settings.ignoreEos) return;
    // If an earlier EOS is still held back, a seek has restarted the stream since, so drop that one.
    if (this.withheldEos) c.gst_mini_object_unref(this.withheldEos);
    this.withheldEos = native.vf_withhold_message();
  }
}
