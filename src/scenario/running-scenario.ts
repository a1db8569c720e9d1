// The part of a scenario that its actions see.
import type { Element } from '../gst/element.js';
import type { TestClock } from '../gst/test-clock.js';
import type { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { IssueLog } from '../issues/issue-log.js';
import type { Location } from '../support/input-error.js';
import type { Structure } from '../syntax/structure.js';
import type { Variables } from '../syntax/variables.js';
import type { BusMonitor } from './bus-monitor.js';
import type { Inbox } from './inbox.js';
import type { Playback } from './playback.js';
import type { Settings } from './settings.js';

export interface RunningScenario {
  readonly pipeline: Element;
  readonly watched: WatchedPipeline;
  readonly inbox: Inbox;
  readonly playback: Playback;
  readonly monitor: Readonly<Pick<BusMonitor, 'errorCount' | 'offeredStreams' | 'selectedStreams'>>;
  readonly settings: Settings;
  readonly variables: Variables;
  readonly clock: TestClock | undefined;
  readonly issues: IssueLog;
  /** Every scenario of the test, by the name of its pipeline. The first is the main one. */
  readonly family: ReadonlyMap<string, RunningScenario>;
  /** Resolves when the pipeline is back in the NULL state. */
  readonly finished: Promise<void>;
  /** What `create` gave when it was first asked for in this test. Actions keep their state so, not in modules. */
  kept<State>(create: () => State): State;
  /** Runs `check` when the scenario has ended, however it did. */
  atEnd(check: () => void): void;
  /** Says what the test is doing, in words that complete "The test was ...". */
  setActivity(text: string, location?: Location): void;
  /** The flushes that follow belong to this seek; with undefined, to none. */
  seeking(seqnum: number | undefined): Promise<void>;
  /** Runs an action of another scenario here, after this one's own. */
  visit(action: Structure): Promise<void>;
  /** Finds a scenario by name or path, and gives its structures. */
  loadScenario(name: string, from: Location): Structure[];
  /** Plays another pipeline beside this one. Resolves once it has been told to start. */
  startSubPipeline(
    build: () => Promise<Element>,
    structures: readonly Structure[],
    onFailure: (error: unknown) => void,
  ): Promise<void>;
}
