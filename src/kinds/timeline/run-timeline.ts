// Builds a timeline, and saves, plays or renders it.
import { InputError } from '../../support/input-error.js';
import { fetchOutput } from '../device-files.js';
import type { RunningTest } from '../kind.js';
import { withProgress } from '../progress.js';
import { protectClips } from './assets.js';
import { applyTrackOptions, buildTimeline, pipelineOf, preparePlayback } from './build.js';
import { ClipHistory, type Arrangement } from './clip-history.js';
import type { TimelineOptions, TimelineSetup } from './command-line.js';
import { ges, startGes } from './libges.js';
import { asUri, fileOf } from './locations.js';
import { embedNestedProjects, saveTimeline } from './projects.js';
import { prepareRender } from './render.js';
import { openSession } from './session.js';
import { keepOutStaleQos } from './stale-qos.js';
import { steadyTimecodes } from './steady-timecodes.js';
import type { Timeline } from './timeline.js';
import { transitionNames } from './transitions.js';

export interface TimelineResult {
  readonly history: readonly Arrangement[];
  readonly reachedEos: boolean;
}

const nothingPlayed: TimelineResult = { history: [], reachedEos: false };

async function save(timeline: Timeline, options: TimelineOptions): Promise<void> {
  for (const target of [options.save === '+r' ? options.load : options.save, options['save-only']]) {
    if (target === undefined) continue;
    await protectClips(timeline, fileOf(asUri(target)));
    if (options['embed-nesteds']) await embedNestedProjects(timeline);
    await saveTimeline(timeline, asUri(target));
  }
}

async function play(timeline: Timeline, setup: TimelineSetup, test: RunningTest): Promise<TimelineResult> {
  const { options, output } = setup;
  const isRendering = options.outputuri !== undefined;
  await applyTrackOptions(timeline, setup);
  await ges.ges_timeline_commit(timeline.address);
  const pipeline = await pipelineOf(timeline);
  await (isRendering ? prepareRender(pipeline, timeline, setup, test) : preparePlayback(pipeline, setup));

  const history = new ClipHistory(timeline, pipeline, test);
  let reachedEos = false;
  const playing = test.play(pipeline, {
    onStart(watched, scenario) {
      openSession(scenario, { timeline, history, isRendering });
      keepOutStaleQos(watched);
      steadyTimecodes(watched);
      watched.onMessage(({ type }) => void (reachedEos ||= type === 'eos'));
    },
    onEnding: () => history.remember(),
  });
  await (isRendering ? withProgress(pipeline, test, playing) : playing);
  // A scenario may have added clips.
  await protectClips(timeline, output?.file);
  if (output && reachedEos) fetchOutput(output);
  return { history: history.arrangements, reachedEos };
}

export async function runTimeline(setup: TimelineSetup, test: RunningTest): Promise<TimelineResult> {
  const { options } = setup;
  test.setActivity('building the timeline');
  await startGes();
  if (options['list-transitions']) {
    test.say({ level: 'note', text: (await transitionNames()).join('\n') });
    return nothingPlayed;
  }
  const isOnlySaved = options['save-only'] !== undefined;
  if (isOnlySaved && test.hasActions)
    throw new InputError('With --save-only, no action would run. Use --save.');
  const timeline = await buildTimeline(setup);
  if (!test.hasActions && (await timeline.clips()).length === 0)
    throw new InputError(
      'The timeline has no clip, and no action adds one. Describe one as in: +clip FILE duration=1.0',
    );
  await save(timeline, options);
  if (isOnlySaved) return nothingPlayed;
  const result = await play(timeline, setup, test);
  // A scenario that failed may have made half of its edits.
  if (test.hasActions && !test.issues.all.some(({ level }) => level === 'critical'))
    await save(timeline, options);
  return result;
}
