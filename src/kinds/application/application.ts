// One run of a program: follows each pipeline of each of its processes, and gives the test's actions to one.
import { matchesPattern } from '../../flow/pad-pattern.js';
import type { Element } from '../../gst/element.js';
import { whenStarted } from '../../gst/process-source.js';
import { WatchedPipeline } from '../../gst/watched-pipeline.js';
import type { Ending } from '../../host/host.js';
import { ProcessGone, type TestProcess } from '../../host/test-process.js';
import { BusMonitor } from '../../scenario/bus-monitor.js';
import type { Settings } from '../../scenario/settings.js';
import { InputError } from '../../support/input-error.js';
import type { RunningTest } from '../kind.js';
import { describeBadEnding, describeMissingPipeline } from './endings.js';
import { FollowedPipeline, type Surroundings } from './followed-pipeline.js';
import { readComplaints } from './glib-complaints.js';
import { watchNotices } from './notices.js';
import { ProgramScenario } from './program-scenario.js';

export class Application {
  private readonly pipelines = new Map<Element, FollowedPipeline>();
  private readonly settings: Settings;
  private scenario: ProgramScenario | undefined;
  private hasStartedGStreamer = false;
  /** Ends the run before the program does. */
  private cutShort: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(
    private readonly args: readonly string[],
    private readonly test: RunningTest,
  ) {
    this.settings = { ...test.settings, belongsToProgram: true };
  }

  async run(): Promise<void> {
    const { args, test } = this;
    test.setActivity('waiting for the program to start GStreamer');
    const program = test.startProgram(args, {
      joined: (process) => this.follow(process),
      errorOutput: readComplaints(test.issues),
    });
    const stopped = new Promise<void>((resolve, reject) => (this.cutShort = { resolve, reject }));
    const ended = program.exited.then(async (ending): Promise<Ending> => {
      if (describeBadEnding(ending, args)) return ending;
      for (const process of program.processes) {
        test.setActivity('waiting for a process with GStreamer that the program left running');
        const { hostFailure } = await process.ended;
        if (hostFailure) return { hostFailure };
      }
      return ending;
    });
    const ending = await Promise.race([ended, stopped]);
    // An action whose last result came just before the end counts as done.
    await new Promise(setImmediate);
    program.end();
    const names = [...this.pipelines.keys()].map(({ name }) => name);
    const fault =
      (ending && describeBadEnding(ending, args)) ??
      (this.scenario
        ? undefined
        : describeMissingPipeline(this.hasStartedGStreamer, names, this.settings.pipelineName));
    if (fault) throw new InputError(fault);
    this.scenario?.abandon();
    await test.placeLogs();
    for (const { scenario, monitor } of this.pipelines.values()) if (!scenario) monitor.checkDropped();
  }

  private follow(process: TestProcess): void {
    const { test, pipelines } = this;
    const around = this.surroundings();
    watchNotices(process, {
      joined: async () => {
        await whenStarted(process);
        test.prepare();
        if (!this.hasStartedGStreamer) test.setActivity('waiting for the program to start a pipeline');
        this.hasStartedGStreamer = true;
      },
      checkpoint: (text) => test.checkpointNow(text),
      starting: async (pipeline, isByTest) => {
        const family = [...(this.scenario?.family.values() ?? [])];
        if (pipelines.has(pipeline)) await pipelines.get(pipeline)?.restart();
        // A sub-pipeline of the test's own is watched already.
        else if (family.some((member) => member.pipeline === pipeline)) return;
        // Outside the hold: actions must not run on the program's thread.
        else
          pipelines.set(
            pipeline,
            process.run(() => this.watch(pipeline, around)),
          );
        if (!isByTest) await pipelines.get(pipeline)?.scenario?.mayStart;
      },
      stopping: (pipeline, isByTest) => pipelines.get(pipeline)?.stopping(isByTest),
      stopped: (pipeline, isByTest) => pipelines.get(pipeline)?.stopped(isByTest),
    });
  }

  /** For the pipelines of one process. */
  private surroundings(): Surroundings {
    const placings = new Set<Promise<void>>();
    return {
      placings,
      placeLogs: () => {
        const placing: Promise<void> = this.test.placeLogs().finally(() => placings.delete(placing));
        placings.add(placing);
        return placing;
      },
      isAnyInUse: () =>
        [...this.pipelines].some(([pipeline, { isInUse }]) => isInUse && pipeline.isReachable),
    };
  }

  private watch(pipeline: Element, around: Surroundings): FollowedPipeline {
    const { test, settings } = this;
    if (!this.scenario?.isActing) test.setActivity('waiting for the program to end');
    if (this.scenario || !matchesPattern(settings.pipelineName ?? '*', pipeline.name)) {
      const watched = new WatchedPipeline(pipeline);
      const monitor = new BusMonitor(watched, settings, test);
      test.record(watched);
      return new FollowedPipeline(watched, monitor, around);
    }
    let scenario: ProgramScenario | undefined;
    const played = test.play(pipeline, {
      settings,
      createScenario: (...parts) => (scenario = new ProgramScenario(...parts)),
    });
    played.then(
      () =>
        scenario?.wasStopped ? this.cutShort?.resolve() : test.setActivity('waiting for the program to end'),
      (error: unknown) => error instanceof ProcessGone || this.cutShort?.reject(error),
    );
    // The scenario could not be made. `played` reports the cause, so this only unwinds.
    if (!scenario) throw new ProcessGone();
    this.scenario = scenario;
    return new FollowedPipeline(scenario.watched, scenario.monitor, around, scenario);
  }
}
