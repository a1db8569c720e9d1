import { existingAsset, loadAsset, assetType } from '../assets.js';
import { ges, orRefusal } from '../libges.js';
import { elementName, timelineAction } from './timeline-action.js';

const parameters = {
  id: { type: 'string', required: true, description: 'The asset, such as the URI of a file.' },
  type: {
    type: 'string',
    required: true,
    description: 'What is made from it, such as GESUriClip or GESEffect.',
  },
} as const;

const addAsset = timelineAction({
  name: 'add-asset',
  description: 'Adds an asset to the project.',
  parameters,
  run: ({ id, type }, timeline) => loadAsset(timeline, assetType(type), id),
});

const removeAsset = timelineAction({
  name: 'remove-asset',
  description: 'Removes an asset from the project. The clips that were made from it stay.',
  parameters,
  async run({ id, type }, timeline) {
    const [asset, project] = [await existingAsset(timeline, assetType(type), id), await timeline.project()];
    await orRefusal(`The asset "${id}" cannot be removed`, () =>
      ges.ges_project_remove_asset(project.address, asset.address),
    );
  },
});

const setAsset = timelineAction({
  name: 'element-set-asset',
  description: 'Gives an element another asset, such as another file for a clip.',
  parameters: { 'element-name': elementName, 'asset-id': parameters.id },
  async run({ 'element-name': name, 'asset-id': id }, timeline) {
    const element = await timeline.element(name);
    const asset = await loadAsset(timeline, element.type, id);
    if (await ges.ges_extractable_set_asset(element.address, asset.address)) return;
    throw new Error(
      `GES refuses "${id}" for ${name}. An asset must reach past the clip's inpoint, and an effect cannot change its own.`,
    );
  },
});

export const assetActions = [addAsset, removeAsset, setAsset];
