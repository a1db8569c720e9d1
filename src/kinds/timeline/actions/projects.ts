import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { isOnAnotherHost } from '../../../host/test-process.js';
import { defineAction, type ActionContext } from '../../../scenario/define-action.js';
import { copyToDevice } from '../../device-files.js';
import { asUri } from '../locations.js';
import { replaceContent, saveTimeline } from '../projects.js';
import { sessionOf } from '../session.js';
import { timelineAction } from './timeline-action.js';

/** GES loads only from a URI. */
function fileWith(content: string, { scenario }: ActionContext): string {
  if (isOnAnotherHost()) return copyToDevice(Buffer.from(content));
  const folder = mkdtempSync(path.join(tmpdir(), 'validateflow-project-'));
  scenario.atEnd(() => rmSync(folder, { recursive: true, force: true }));
  const file = path.join(folder, 'serialized-content.xges');
  writeFileSync(file, content);
  return file;
}

const loadProject = defineAction({
  name: 'load-project',
  description:
    'Replaces the layers and tracks of the timeline with those of a project. A running pipeline starts anew.',
  parameters: {
    uri: { type: 'string', description: 'The project, as a path or a URI.' },
    'serialized-content': { type: 'string', description: 'The XML of a project, in place of uri.' },
  },
  verify: (has) =>
    has('uri') || has('serialized-content') ? undefined : 'needs a project. Add uri or serialized-content.',
  async run({ uri, 'serialized-content': content }, context) {
    const { playback, inbox } = context.scenario;
    const { timeline, history } = sessionOf(context.scenario);
    const { target } = playback;
    await history.remember();
    await playback.change('null');
    await history.committing();
    await inbox.besides(
      replaceContent(timeline, asUri(content === undefined ? uri! : fileWith(content, context))),
    );
    if (!(await playback.change(target)))
      throw new Error(`The pipeline did not go back to ${target.toUpperCase()} with the new project.`);
  },
});

const serializeProject = timelineAction({
  name: 'serialize-project',
  description: 'Saves the project, and makes its folder if that is missing.',
  parameters: { uri: { type: 'string', required: true, description: 'Where to, as a path or a URI.' } },
  changesNothing: true,
  run: ({ uri }, timeline) => saveTimeline(timeline, asUri(uri)),
});

export const projectActions = [loadProject, serializeProject];
