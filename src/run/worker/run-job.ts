// Runs one planned test on GStreamer.
import { matchesPattern } from '../../flow/pad-pattern.js';
import { launchPipeline } from '../../gst/launch.js';

import { watchLog } from '../../gst/tap/notices.js';
import { inOrder } from '../../gst/tap/queue.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { IssueLog } from '../../issues/issue-log.js';
import { runConfigActions } from '../../scenario/configure.js';
import type { TestHost } from '../../scenario/host.js';
import { loadActions } from '../../scenario/registry.js';
import { Scenario } from '../../scenario/scenario.js';
import { readSettings } from '../../scenario/settings.js';
import { throwFirstError } from '../../scenario/validate.js';
import { InputError } from '../../support/input-error.js';
import { Variables } from '../../syntax/variables.js';
import { inspectScenario } from '../plan/inspect.js';
import { TestFiles } from '../plan/test-files.js';
import type { Completion, Job, LogPlace, Report } from '../protocol.js';
import { checkInstances, watchFrequencies } from './config-checks.js';
import { placeLogs } from './log-places.js';
import { PadRecorder } from './pad-recorder.js';

export async function runJob(
  job: Job,
  send: (report: Report) => void,
  abort: (error: unknown) => never,
): Promise<Completion> {
  const { plan } = job;
  const definitions = await loadActions(job.require);
  const problems = inspectScenario(plan, definitions);
  throwFirstError(problems);
  for (const { text, location } of problems) send({ message: { level: 'warning', text, location } });

  const issues = new IssueLog(plan.severityChanges, (issue) => send({ issue }));
  watchLog((level, details) => issues.report(`g-log::${level}`, { detectedOn: 'GLib', details }));
  const variables = new Variables(plan.variables);
  const actions = runConfigActions(plan.actions, definitions, variables);
  send({ activity: { text: 'building the pipeline', location: plan.pipelineLocation } });
  const pipeline = await launchPipeline(plan.pipeline).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.reason, plan.pipelineLocation) : error;
  });

  const recorder = new PadRecorder(job, issues, send, abort);
  const pipelines: WatchedPipeline[] = [];
  let places: readonly LogPlace[] = [];
  let skipReason: string | undefined;
  const host: TestHost = {
    issues,
    actions: definitions,
    coreConfigs: plan.core,
    loadScenario(name, from) {
      const { meta, actions: own } = new TestFiles(new Variables(plan.variables)).scenarios(name, from);
      return [meta ?? [], own].flat();
    },
    record(watched) {
      pipelines.push(watched);
      recorder.watch(watched);
      watchFrequencies(watched, plan.frequencyRules, issues);
    },
    checkpoint: (text) => inOrder(() => recorder.checkpoint(text)),
    seeking: (seqnum) => inOrder(() => recorder.seeking(seqnum)),
    ending: async () => void (places = await placeLogs(recorder.logs)),
    setActivity: (activity) => send({ activity }),
    skip: (reason) => (skipReason = reason),
  };

  const settings = readSettings(plan.metas, plan.core);
  if (settings.pipelineName !== undefined && !matchesPattern(settings.pipelineName, pipeline.name)) {
    throw new InputError(
      `The scenario is for a pipeline named ${settings.pipelineName}, but this one is ${pipeline.name}. Change pipeline-name.`,
      plan.metas.at(-1)?.location,
    );
  }
  await new Scenario(pipeline, { settings, actions, variables }, host).play();
  checkInstances(pipelines, plan.instanceRules, issues);
  recorder.finish();

  return { issues: issues.all, places, summaries: recorder.summaries, skipReason };
}
