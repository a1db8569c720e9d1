// The pictures or the sound of a pad. They are embedded, so that the report stays one file.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { mediaFolder } from '../../content/media-files.js';
import type { MediaExample } from '../../content/media-report.js';
import { referencesOf } from '../../expectations/media/media-store.js';
import type { FlowResult } from '../../expectations/settle.js';
import { messageOf } from '../../support/input-error.js';
import { markup, type Markup } from '../markup.js';
import { measurePlot } from './measure-plot.js';
import { soundView } from './sound-view.js';

/** Of one pad. Its first example is shown whatever its size. */
const mostPictureBytes = 16 * 1024 * 1024;

/** The page's script adds the difference and the slider. */
function frameView(files: readonly string[], caption: string, isFirst: boolean): Markup {
  const figures = ['Expected', 'Actual'].map(
    (name, side) =>
      markup`<figure><figcaption>${name}</figcaption><img alt="${name} picture" src="data:image/png;base64,${readFileSync(files[side]!, 'base64')}"></figure>`,
  );
  return markup`<details class="frame"${isFirst && markup` open`}><summary>${caption}</summary><div class="pictures">${figures}</div></details>`;
}

function exampleViews(examples: readonly MediaExample[], folders: readonly string[]): Markup[] {
  let bytes = 0;
  return examples.flatMap(({ name, caption, sample }, index) => {
    const files = folders.map((folder) => path.join(folder, name));
    try {
      if (name.endsWith('.wav')) return soundView(files[0]!, files[1]!, sample);
      for (const file of files) bytes += statSync(file).size;
      return index > 0 && bytes > mostPictureBytes ? [] : frameView(files, caption, index === 0);
    } catch (error) {
      return markup`<p class="remark">${name} cannot be shown: ${messageOf(error)}</p>`;
    }
  });
}

export function mediaSection({ media, expectationFile, actualFile }: FlowResult): Markup | undefined {
  if (!media || actualFile === undefined) return undefined;
  const plots = media.measures.filter(
    ({ name, value }) => value !== null && !(name === 'SSIM' && value === 1),
  );
  const folders = [referencesOf(expectationFile), mediaFolder(actualFile)];
  return markup`<div class="media">${exampleViews(media.examples, folders)}<div class="plots">${plots.map(measurePlot)}</div></div>`;
}
