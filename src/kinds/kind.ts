// What a kind of test provides, and what it is given. `Setup` and `Result` cross between processes: plain JSON.
import type { GenerationMode } from '../expectations/generation.js';
import type { FlowResult } from '../expectations/settle.js';
import type { FlowConfig } from '../flow/flow-config.js';
import type { Element } from '../gst/element.js';
import type { WarmUp } from '../gst/start-settings.js';
import type { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { TestProcess } from '../host/test-process.js';
import type { TracedProgram } from '../host/traced-program.js';
import type { IssueLog, SeverityChange } from '../issues/issue-log.js';
import type { IssueId } from '../issues/issue-types.js';
import type { ActionDefinition } from '../scenario/define-action.js';
import type { EnclosingTest } from '../scenario/enclosing-test.js';
import type { RunningScenario } from '../scenario/running-scenario.js';
import type { Scenario, Script } from '../scenario/scenario.js';
import type { Settings } from '../scenario/settings.js';
import type { Problem } from '../scenario/validate.js';
import type { Location } from '../support/input-error.js';
import type { Message } from '../support/message.js';
import type { Field, Structure } from '../syntax/structure.js';

/** A test as it was written, in a file or on a command line. Its variables are replaced. */
export interface WrittenTest {
  /** The items of `args`. `asText` gives one as a plain word. */
  readonly args: readonly Field[];
  readonly meta: Structure | undefined;
  /** The `meta` of its scenario. The first call of `read` names the scenario, so only a second call gets this. */
  readonly scenarioMeta?: Structure;
  /** Whether the user wants to see and hear it. */
  readonly hasRealSinks: boolean;
  /** Of `args`, or else of the start of the test. A command line has none. */
  readonly location: Location | undefined;
  /** The test's own folder of expectations. */
  readonly expectationsDir: string;
}

export interface Reading<Setup> {
  readonly setup: Setup;
  /** What `--set-scenario` and `--set-configs` in `args` name. */
  readonly scenario?: string;
  readonly configs?: string;
  /** The `.media_info` file that the judge holds the test's description against. */
  readonly descriptionFile?: string;
  /** Run after those of the test. */
  readonly lastActions?: readonly Structure[];
}

export interface Progress {
  /** In seconds. */
  readonly position: number;
  readonly duration: number | undefined;
}

export interface PlayOptions {
  /** Overrides what the test says. */
  readonly settings?: Partial<Settings>;
  /** Called before the first action and the first change of state. */
  readonly onStart?: (watched: WatchedPipeline, scenario: RunningScenario) => void;
  /** Called if the pipeline plays on after the last action. */
  readonly onActionsDone?: () => Promise<void>;
  /** Called at the end, while the pipeline still runs. */
  readonly onEnding?: () => Promise<void>;
  /** For a pipeline that is started and stopped in another way. */
  readonly createScenario?: (...parts: [Element, Script, EnclosingTest]) => Scenario;
}

export interface ProgramWatcher {
  /** A process of the program has started GStreamer. None of its records has been received yet. */
  joined(process: TestProcess): void;
  errorOutput(bytes: Buffer): void;
}

/** The test that a kind runs in. */
export interface RunningTest {
  readonly issues: IssueLog;
  readonly settings: Settings;
  /** As written. The `meta` of the test comes before that of its scenario. */
  readonly script: { readonly metas: readonly Structure[]; readonly actions: readonly Structure[] };
  /** Its expectations are being replaced. */
  readonly isRewriting: boolean;
  /** Where to write the description, in a test with a `descriptionFile`. */
  readonly descriptionRecording: string | undefined;
  /** Whether the test expects this issue, or gives it another severity. */
  tolerates(id: IssueId): boolean;
  /** Resolves if the user asks for the test to end early, but in good order. */
  readonly finishRequested: Promise<void>;
  /** Whether `play` has any action to run. */
  readonly hasActions: boolean;
  /** For a kind that `startsOwnProcess`. The program ends with the test at the latest. */
  startProgram(args: readonly string[], watcher: ProgramWatcher): TracedProgram;
  /** Applies ranks. Only a kind that `startsOwnProcess` calls it, in each process once GStreamer is there. */
  prepare(): void;
  /** Records the flows of `pipeline` and runs the scenario on it, until it is back in the NULL state. */
  play(pipeline: Element, options?: PlayOptions): Promise<void>;
  /** Records the flows of a pipeline that no scenario drives. */
  record(watched: WatchedPipeline): void;
  checkpoint(text: string | undefined): Promise<void>;
  /** The same, from the receiver of a record: it stands where that record does. */
  checkpointNow(text: string | undefined): void;
  /** Orders the logs along their pipelines, as far as those still run. */
  placeLogs(): Promise<void>;
  /** Skips the test, because this machine lacks something that it needs, such as a plugin. */
  skip(reason: string): void;
  /** How many bytes each log has so far, by its pad. */
  logSizes(): Promise<Record<string, number>>;
  /** What to blame if the test times out now. It completes "The test was ...". */
  setActivity(text: string): void;
  reportProgress(progress: Progress): void;
  /** An `error` makes that the outcome of the test. */
  say(message: Message): void;
}

/** A test that has ended, and whose flows and issues have been judged. */
export interface EndedTest<Result> {
  /** What `run` gave, unless the test broke down first. */
  readonly result: Result | undefined;
  /** It ran to its end with no unexpected critical issue. Its flows may still differ. */
  readonly isSound: boolean;
  readonly flows: readonly FlowResult[];
  /** For a stored file of the kind's own. It is `disabled` where a test is run only for its logs. */
  readonly generation: GenerationMode;
  readonly logsDir: string;
}

export interface Conclusion {
  /** Replaces the outcome so far, but only if it is worse: it can turn `passed` into `failed`, never the reverse. */
  readonly outcome?: 'skipped' | 'failed' | 'error';
  /** Take the place of those of `EndedTest`. */
  readonly flows?: readonly FlowResult[];
  readonly messages?: readonly Message[];
}

export interface TestKind<Setup = unknown, Result = unknown> {
  /** The `tool` that chooses it. A test may add a version, as in `gst-validate-1.0`. */
  readonly tool: string;
  /** The fields of `meta` that it reads, beside the common ones. */
  readonly metaFields?: readonly string[];
  /** In its tests, these take the place of common actions of the same name. */
  readonly actions?: readonly ActionDefinition[];
  /** These are for tests of every kind. */
  readonly sharedActions?: readonly ActionDefinition[];
  /** Runs the stream checks on every pad, not only on the recorded ones. */
  readonly checksAllPads?: boolean;
  /** For all of its tests. Their configs have the last word. */
  readonly severityChanges?: readonly SeverityChange[];
  /** GStreamer runs in a process that `run` starts, and cannot be called before that. */
  readonly startsOwnProcess?: boolean;
  /** Done once in a host of this machine, which then forks only tests of this kind. */
  readonly warmUp?: WarmUp;
  /** In the command, which has no GStreamer. `check` calls it too, so it must change nothing. */
  read(test: WrittenTest): Reading<Setup>;
  /** What `check` should say beside the common problems. */
  inspect?(setup: Setup, flows: readonly FlowConfig[]): Problem[];
  /** In the worker: makes the pipeline, plays it, and looks at what came of it. It writes only temporary files. */
  run(setup: Setup, test: RunningTest): Promise<Result>;
  /** In the command, however `run` ended: stores or removes files, and adds to the verdict. */
  conclude?(setup: Setup, test: EndedTest<Result>): Conclusion;
}
