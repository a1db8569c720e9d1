// Runs one planned test on GStreamer.
import { statSync } from 'node:fs';
import { matchesPattern } from '../../flow/pad-pattern.js';
import { skipRoutineMessages } from '../../gst/message.js';
import { watchLog } from '../../gst/tap/notices.js';
import { inOrder } from '../../gst/tap/queue.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { IssueLog } from '../../issues/issue-log.js';
import type { PlayOptions, RunningTest } from '../../kinds/kind.js';
import { actionsFor, kindOf } from '../../kinds/kinds.js';
import { runConfigActions } from '../../scenario/configure.js';
import type { EnclosingTest } from '../../scenario/enclosing-test.js';
import { loadActions } from '../../scenario/registry.js';
import { Scenario } from '../../scenario/scenario.js';
import { mayAwaitRoutineMessages } from '../../scenario/script.js';
import { readSettings } from '../../scenario/settings.js';
import { throwFirstError } from '../../scenario/validate.js';
import { InputError } from '../../support/input-error.js';
import { Variables } from '../../syntax/variables.js';
import { inspectScenario } from '../plan/inspect.js';
import { TestFiles } from '../plan/test-files.js';
import type { Completion, Job, LogPlace, Report } from '../protocol.js';
import { explainSwallowedEos, reportLeaks } from './last-looks.js';
import { checkInstances, watchFrequencies } from './config-checks.js';
import { placeLogs } from './log-places.js';
import { PadRecorder } from './pad-recorder.js';
import type { PositionWatch } from './position-watch.js';
import { SsimChecks } from './ssim/ssim-checks.js';

/** What a job has of whoever supervises it. */
export interface JobControl {
  readonly send: (report: Report) => void;
  /** Ends the job. */
  readonly error: (error: unknown) => void;
  readonly finishRequested: Promise<void>;
  readonly startProgram: RunningTest['startProgram'];
  /** Set by the job, and asked at the timeout. */
  explainHang: (() => string | undefined) | undefined;
}

export async function runJob(job: Job, control: JobControl): Promise<Completion> {
  const { send, error: abort } = control;
  const { plan } = job;
  const kind = kindOf(plan.tool);
  const definitions = actionsFor(kind, await loadActions(job.require));
  const problems = inspectScenario(plan, definitions, kind);
  throwFirstError(problems);
  for (const { text, location } of problems) send({ message: { level: 'warning', text, location } });

  const issues = new IssueLog(plan.severityChanges, (issue) => send({ issue }));
  const variables = new Variables(plan.variables);
  let { actions } = plan;
  const values = variables.entries().map(([, value]) => value);
  const needsEveryMessage = job.require.length > 0 || mayAwaitRoutineMessages(actions, values);
  let madeRecorder: PadRecorder | undefined;
  // Made late: it needs GStreamer, and a pipeline that cannot be built has no logs to report.
  const recorder = (): PadRecorder => (madeRecorder ??= new PadRecorder(job, issues, send, abort));
  let onEnding: PlayOptions['onEnding'];
  let positions: PositionWatch | undefined;
  const ssim = new SsimChecks(plan.ssimRules, issues);
  const pipelines: WatchedPipeline[] = [];
  let places: readonly LogPlace[] | undefined;
  let skipReason: string | undefined;
  const enclosing: EnclosingTest = {
    issues,
    actions: definitions,
    coreConfigs: plan.core,
    loadScenario(name, from) {
      const { meta, actions: own } = new TestFiles(new Variables(plan.variables)).scenarios(name, from);
      return [meta ?? [], own].flat();
    },
    record(watched) {
      pipelines.push(watched);
      if (!needsEveryMessage) skipRoutineMessages();
      recorder().watch(watched);
      watchFrequencies(watched, plan.frequencyRules, issues);
      ssim.watch(watched);
    },
    checkpoint: (text) => inOrder(() => recorder().checkpoint(text)),
    seeking: (seqnum) => recorder().seeking(seqnum),
    async ending() {
      await positions?.end();
      await onEnding?.();
      await test.placeLogs();
    },
    setActivity: (activity) => send({ activity }),
    skip: (reason) => (skipReason = reason),
  };

  const test: RunningTest = {
    issues,
    settings: readSettings(plan.metas, plan.core),
    script: plan,
    isRewriting: job.isRewriting,
    descriptionRecording: plan.description?.recording,
    tolerates: (id) =>
      plan.expectedIssues.some((entry) => entry.id === id) ||
      plan.severityChanges.some((change) => change.id === id && change.level !== 'critical'),
    finishRequested: control.finishRequested,
    get hasActions() {
      return actions.length > 0;
    },
    prepare() {
      actions = runConfigActions(plan.actions, definitions, variables);
    },
    startProgram: (args, watcher) => control.startProgram(args, watcher),
    async placeLogs() {
      places = await placeLogs(recorder().logs, places);
    },
    async play(pipeline, options = {}) {
      const settings = { ...test.settings, ...options.settings };
      if (settings.pipelineName !== undefined && !matchesPattern(settings.pipelineName, pipeline.name)) {
        throw new InputError(
          `The scenario is for a pipeline named ${settings.pipelineName}, but this one is ${pipeline.name}. Change pipeline-name.`,
          plan.metas.at(-1)?.location,
        );
      }
      onEnding = options.onEnding;
      const { createScenario = (...parts) => new Scenario(...parts) } = options;
      const scenario = createScenario(pipeline, { settings, actions, variables }, enclosing);
      if (!settings.ignoreInvalidPositions)
        positions = recorder().checksOf(scenario.watched).watchPositions();
      options.onStart?.(scenario.watched, scenario);
      await scenario.play(options.onActionsDone);
    },
    record: (watched) => enclosing.record(watched),
    checkpoint: (text) => enclosing.checkpoint(text),
    checkpointNow: (text) => recorder().checkpoint(text),
    skip: (reason) => enclosing.skip(reason),
    async logSizes() {
      if (plan.flows.length === 0) return {};
      await inOrder(() => recorder().logs.forEach((log) => log.flush()));
      return Object.fromEntries(recorder().logs.map(({ name, file }) => [name, statSync(file).size]));
    },
    setActivity: (text) => send({ activity: { text, location: plan.argsLocation } }),
    reportProgress: (progress) => send({ progress }),
    say: (message) => send({ message }),
  };

  control.explainHang = () => explainSwallowedEos(pipelines);
  if (!kind.startsOwnProcess) {
    watchLog((level, details) => issues.report(`g-log::${level}`, { detectedOn: 'GLib', details }));
    test.prepare();
  } else if (job.host.tracesLeaks) {
    throw new InputError(
      '--check-leaks cannot check an application, which frees its objects in its own time. Run this test without it, or with a --wrapper such as valgrind.',
      plan.argsLocation,
    );
  }
  const result = await kind.run(plan.setup, test).catch((error: unknown) => {
    throw error instanceof InputError && !error.location
      ? new InputError(error.reason, plan.argsLocation)
      : error;
  });
  places ??= await placeLogs(recorder().logs);
  await ssim.finish();
  checkInstances(pipelines, plan.instanceRules, issues);
  recorder().finish();
  if (job.host.tracesLeaks) await reportLeaks(test);

  const { summaries, names } = recorder();
  return { issues: issues.all, places, summaries, names, skipReason, result };
}
