import type { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { IssueLog } from '../issues/issue-log.js';
import type { Activity } from '../support/activity.js';
import type { Location } from '../support/input-error.js';
import type { Structure } from '../syntax/structure.js';
import type { ActionDefinition } from './define-action.js';

/** What a scenario needs from the test that it is part of. */
export interface EnclosingTest {
  readonly issues: IssueLog;
  readonly actions: ReadonlyMap<string, ActionDefinition>;
  readonly coreConfigs: readonly Structure[];
  /** Finds a scenario by name or path, and gives its structures. */
  loadScenario(name: string, from: Location): Structure[];
  /** Taps the pads of a pipeline. */
  record(watched: WatchedPipeline): void;
  checkpoint(text: string | undefined): Promise<void>;
  /** The flushes that follow belong to this seek; with undefined, to none. */
  seeking(seqnum: number | undefined): Promise<void>;
  /** The pipeline is about to be stopped, which takes some of it apart. */
  ending(): Promise<void>;
  /** What to blame if the test times out now. */
  setActivity(activity: Activity): void;
  /** Skips the test, because this machine lacks something that it needs, such as a plugin. */
  skip(reason: string): void;
}
