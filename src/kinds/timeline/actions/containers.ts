// Clips hold sources and effects, and groups hold clips.
import { c } from '../../../gst/functions.js';
import { suggestName } from '../../../support/nearest-name.js';
import { loadAsset, assetType } from '../assets.js';
import { ges, orRefusal, withList } from '../libges.js';
import { TimelineElement } from '../timeline-element.js';
import type { Timeline } from '../timeline.js';
import { timelineAction } from './timeline-action.js';
import { positionIn, truncatedTime } from './times.js';

const containerName = { type: 'string', required: true, description: 'The clip or group.' } as const;

async function newChild(
  timeline: Timeline,
  type: string,
  id: string,
  name: string | undefined,
): Promise<TimelineElement> {
  const asset = await loadAsset(timeline, assetType(type, 'GESTimelineElement'), id);
  const made = await orRefusal(`No ${type} can be made from "${id}"`, (error) =>
    ges.ges_asset_extract(asset.address, error),
  );
  const child = await TimelineElement.at(c.g_object_ref_sink(made), true);
  if (name !== undefined) await child.rename(name);
  return child;
}

const addChild = timelineAction({
  name: 'container-add-child',
  description: 'Adds a new element, such as an effect, to a clip; or an existing clip to a group.',
  parameters: {
    'container-name': containerName,
    'asset-id': {
      type: 'string',
      description: "What a new child is made from. For an effect, a bin in gst-launch's syntax.",
    },
    'child-type': { type: 'string', description: 'The type of a new child, such as GESEffect.' },
    'child-name': {
      type: 'string',
      description: 'The name to give to a new child, or else that of an existing one.',
    },
    inpoint: {
      type: truncatedTime,
      description: 'Where an effect that has a source of its own starts in it.',
    },
  },
  verify: (has) =>
    has(has('child-type') ? 'asset-id' : 'child-name')
      ? undefined
      : 'needs a child. Add asset-id and child-type, or child-name.',
  async run(
    { 'container-name': name, 'asset-id': id, 'child-type': type, 'child-name': childName, inpoint },
    timeline,
  ) {
    const container = await timeline.element(name, 'GESContainer');
    const child = await (id !== undefined && type !== undefined
      ? newChild(timeline, type, id, childName)
      : timeline.element(childName!));
    const [failure, holder] = [`${child.name} cannot be added to ${name}`, await child.parent()];
    if (holder) throw new Error(`${failure}: it is in ${holder.name}. Remove it there first.`);
    if (container.is('GESClip') !== child.is('GESTrackElement'))
      throw new Error(`${failure}: a clip holds sources and effects, and a group holds clips and groups.`);
    if (inpoint !== undefined) {
      const time = await positionIn(timeline, inpoint);
      await orRefusal(
        `${child.name} cannot have an inpoint`,
        async () =>
          child.is('GESTrackElement') &&
          (await ges.ges_track_element_set_has_internal_source(child.address, true)) &&
          ges.ges_timeline_element_set_inpoint(child.address, time),
      );
    }
    // Only the function for effects gives a reason.
    await orRefusal(failure, (error) =>
      child.is('GESBaseEffect')
        ? ges.ges_clip_add_top_effect(container.address, child.address, -1, error)
        : ges.ges_container_add(container.address, child.address),
    );
  },
});

const removeChild = timelineAction({
  name: 'container-remove-child',
  description: 'Takes an element out of a clip or a group.',
  parameters: {
    'container-name': containerName,
    'child-name': { type: 'string', required: true, description: 'The child.' },
  },
  async run({ 'container-name': name, 'child-name': childName }, timeline) {
    const container = await timeline.element(name, 'GESContainer');
    const children = new Map((await container.children()).map((child) => [child.name, child]));
    const child = children.get(childName);
    if (!child)
      throw new Error(`${name} holds no "${childName}". ${suggestName(childName, children.keys())}`);
    await orRefusal(`${childName} cannot be taken out of ${name}`, () =>
      ges.ges_container_remove(container.address, child.address),
    );
  },
});

const group = timelineAction({
  name: 'group',
  description:
    'Groups clips, so that they move together. The parts of one clip that was ungrouped become one clip again.',
  parameters: {
    containers: { type: 'strings', required: true, description: 'The clips and groups, as in { a, b }.' },
    'container-name': { type: 'string', description: 'The name of the group.' },
  },
  async run({ containers: names, 'container-name': name }, timeline) {
    const members: TimelineElement[] = [];
    for (const each of new Set(names)) {
      const member = await timeline.element(each, 'GESContainer');
      const holder = await member.parent();
      if (holder)
        throw new Error(`${each} is in the group ${holder.name} already. Name that group, or ungroup it.`);
      members.unshift(member);
    }
    if (members.length === 0) throw new Error('containers is empty. Name the clips, as in { a, b }.');
    const made = await orRefusal(`${names.join(' and ')} cannot be grouped`, () =>
      withList(members, ges.ges_container_group),
    );
    if (name !== undefined) await (await TimelineElement.at(made, false)).rename(name);
  },
});

const ungroup = timelineAction({
  name: 'ungroup-container',
  description: 'Dissolves a group, or splits a clip into one for each type of track.',
  parameters: {
    'container-name': containerName,
    recursive: { type: 'boolean', description: 'Passed on to GES. False by default.' },
  },
  async run({ 'container-name': name, recursive = false }, timeline) {
    const container = await timeline.element(name, 'GESContainer');
    if ((await container.children()).length === 0) throw new Error(`${name} holds nothing to ungroup.`);
    await TimelineElement.inList(await ges.ges_container_ungroup(container.address, recursive));
  },
});

export const containerActions = [addChild, removeChild, group, ungroup];
