// One pipeline of a program. The test holds its objects only while it runs, so that the program can finalize them.
import { describeTree, release } from '../../gst/descriptions.js';
import { followSignal } from '../../gst/signals.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import type { BusMonitor } from '../../scenario/bus-monitor.js';
import type { ProgramScenario } from './program-scenario.js';

export interface Surroundings {
  /** Finds the order of the logs. It needs the pipeline whole. */
  placeLogs(): Promise<void>;
  /** Those under way. They may use the objects of any pipeline. */
  readonly placings: ReadonlySet<Promise<void>>;
  /** Whether any pipeline of the process is still in use. */
  isAnyInUse(): boolean;
}

export class FollowedPipeline {
  isRunning = true;

  constructor(
    readonly watched: WatchedPipeline,
    readonly monitor: BusMonitor,
    private readonly around: Surroundings,
    readonly scenario?: ProgramScenario,
  ) {
    watched.onMessage(({ type, problem }) => {
      // The sender waits for this, so the program cannot end first.
      if (type === 'eos' || type === 'error') return this.takeLastLook();
      return problem?.cause === 'not-negotiated' ? monitor.settle() : undefined;
    });
    followSignal(watched.pipeline.address, 'deep-element-removed', (argument) => {
      if (this.scenario?.isActing || monitor.isBusy || around.placings.size > 0) return undefined;
      return release(describeTree(argument.object(2)).flatMap(({ element, pads }) => [element, ...pads]));
    });
  }

  get isInUse(): boolean {
    return this.isRunning || (this.scenario?.isActing ?? false);
  }

  async restart(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    await this.watched.catchUp();
  }

  async stopping(isByTest: boolean): Promise<void> {
    if (isByTest) return;
    await this.scenario?.yieldToProgram();
    await this.takeLastLook();
  }

  async stopped(isByTest: boolean): Promise<void> {
    this.isRunning = false;
    if (isByTest) return;
    if (this.scenario && (this.scenario.inbox.isClosed || !this.scenario.isActing))
      await this.scenario.yieldToProgram();
    await this.monitor.settle();
    while (this.around.placings.size > 0) await Promise.all(this.around.placings);
    if (this.isInUse) return;
    const { elements, pads } = this.watched;
    const own = [...elements, ...pads.keys()].filter((object) => object.isReachable);
    await release(this.around.isAnyInUse() ? own.map(({ address }) => address) : undefined);
  }

  private async takeLastLook(): Promise<void> {
    await this.monitor.settle();
    await this.around.placeLogs();
  }
}
