// A timeline of GStreamer Editing Services, as ges-launch-1.0 runs it.
import type { Location } from '../../support/input-error.js';
import { asItems } from '../../syntax/field-values.js';
import { parseStructure } from '../../syntax/parse-structure.js';
import { findField, type Structure } from '../../syntax/structure.js';
import type { TestKind } from '../kind.js';
import { settleOutput } from '../output-file.js';
import { assetActions } from './actions/assets.js';
import { clipActions } from './actions/clips.js';
import { commit } from './actions/commit.js';
import { containerActions } from './actions/containers.js';
import { editActions } from './actions/edit.js';
import { keyframeActions } from './actions/keyframes.js';
import { layerActions } from './actions/layers.js';
import { addNleChild } from './actions/nle.js';
import { projectActions } from './actions/projects.js';
import { propertyActions } from './actions/properties.js';
import { seekInFrames } from './actions/seek.js';
import { readCommandLine, setupOf, type TimelineSetup } from './command-line.js';
import { nameClips } from './name-clips.js';
import { runTimeline, type TimelineResult } from './run-timeline.js';
import { timelineWarmUp } from './warm-up.js';

function repeating(count: number, location: Location = { file: 'the command line', line: 1 }): Structure[] {
  const seek = `seek, on-message=eos, start=0, flags=accurate+flush, repeat=${count}`;
  return count > 0 ? [parseStructure(seek, location)] : [];
}

export const timelineKind: TestKind<TimelineSetup, TimelineResult> = {
  tool: 'ges-launch',
  metaFields: ['ges-options'],
  actions: [
    ...[assetActions, layerActions, clipActions, containerActions, editActions, keyframeActions],
    ...[commit, propertyActions, projectActions, seekInFrames],
  ].flat(),
  // No timeline has this flag, since the mixers of GES do not set it.
  severityChanges: [{ id: 'buffer::missing-discont', level: 'ignore' }],
  sharedActions: [addNleChild],
  warmUp: timelineWarmUp,
  read({ args, meta, scenarioMeta, location, hasRealSinks }) {
    const fields = [meta, scenarioMeta].flatMap((each) => (each && findField(each, 'ges-options')) ?? []);
    const lines = [
      readCommandLine(args, location),
      ...fields.map((field) => readCommandLine(asItems(field), field.location)),
    ];
    const setup = setupOf(lines, hasRealSinks, location);
    const { 'set-scenario': scenario, 'set-configs': configs, repeat = 0 } = setup.options;
    return { setup, scenario, configs, lastActions: repeating(Number(repeat), location) };
  },
  run: runTimeline,
  conclude({ output }, { result, isSound, flows }) {
    const named = flows.map((flow) => nameClips(flow, result?.history ?? []));
    if (output) settleOutput(output, isSound && result?.reachedEos === true);
    if (!output || !isSound || result?.reachedEos) return { flows: named };
    const text = `The render was stopped before its end, so ${output.file} was not written. Remove the stop, and trim the timeline if it is too long.`;
    return { flows: named, outcome: 'failed', messages: [{ level: 'error', text }] };
  },
};
