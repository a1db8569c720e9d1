import { formatTime } from '../../../flow/time.js';
import type { ActionArguments } from '../../../scenario/define-action.js';
import { noTime } from '../../../syntax/clock-time.js';
import { ges, gesEnum, orRefusal } from '../libges.js';
import type { TimelineElement } from '../timeline-element.js';
import type { Timeline } from '../timeline.js';
import { elementName, timelineAction } from './timeline-action.js';
import { positionIn, roundedTime } from './times.js';

const modes = ['normal', 'ripple', 'roll', 'trim', 'slide'];
const edges = ['none', 'start', 'end'];

const parameters = {
  position: { type: roundedTime, description: 'Where the element, or its edge, goes in the timeline.' },
  'source-frame': {
    type: 'integer',
    description: "In place of position: where this frame of the clip's asset plays.",
  },
  'edit-mode': {
    type: [...modes, ...modes.map((mode) => `edit_${mode}`)],
    description:
      'normal, the default, moves it. trim moves one edge, ripple also moves what follows, and roll moves the edge that it shares.',
  },
  edge: {
    type: [...edges, ...edges.map((edge) => `edge_${edge}`)],
    description: 'The edge to move. none by default.',
  },
  'new-layer-priority': {
    type: 'integer',
    description: 'The layer to move it to, which is made if it is missing.',
  },
} as const;

async function placeOfFrame(element: TimelineElement, frame: number): Promise<bigint> {
  const clip = element.is('GESTrackElement') ? await element.parent() : element;
  if (!clip?.is('GESClip')) throw new Error(`${element.name} has no asset to count frames in. Use position.`);
  if (frame < 0) throw new Error('source-frame cannot be negative. The first frame is 0.');
  return orRefusal(`Frame ${frame} of ${clip.name} has no place in the timeline`, async (error) => {
    const time = await ges.ges_clip_get_timeline_time_from_source_frame(clip.address, BigInt(frame), error);
    return time === noTime ? null : time;
  });
}

async function edit(
  timeline: Timeline,
  name: string,
  args: ActionArguments<typeof parameters>,
): Promise<void> {
  const { 'edit-mode': mode = 'normal', edge = 'none', 'new-layer-priority': layer = -1 } = args;
  const element = await timeline.element(name);
  const position = await (args.position === undefined
    ? placeOfFrame(element, args['source-frame']!)
    : positionIn(timeline, args.position));
  const modeValue = await gesEnum(ges.ges_edit_mode_get_type, mode, 'edit-mode');
  const edgeValue = await gesEnum(ges.ges_edge_get_type, edge, 'edge');
  const failure = `GES refuses to edit ${name} to ${formatTime(position)} (edit-mode=${mode}, edge=${edge})`;
  // GES only logs these reasons.
  if (/slide/.test(mode)) throw new Error(`${failure}: it has no slide mode yet.`);
  if (/trim|roll/.test(mode) && /none/.test(edge))
    throw new Error(`${failure}: this mode needs edge=start or edge=end.`);
  await orRefusal(failure, (error) =>
    ges.ges_timeline_element_edit_full(element.address, BigInt(layer), modeValue, edgeValue, position, error),
  );
}

const verify = (has: (field: string) => boolean): string | undefined =>
  has('position') || has('source-frame') ? undefined : 'needs a place. Add position or source-frame.';

export const editActions = [
  timelineAction({
    name: 'edit',
    description: 'Moves or trims an element.',
    parameters: { 'element-name': elementName, ...parameters },
    verify,
    run: (args, timeline) => edit(timeline, args['element-name'], args),
  }),
  timelineAction({
    name: 'edit-container',
    description: 'The older name of edit.',
    parameters: { 'container-name': elementName, ...parameters },
    verify,
    run: (args, timeline) => edit(timeline, args['container-name'], args),
  }),
];
