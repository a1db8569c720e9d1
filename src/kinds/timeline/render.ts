// Makes a pipeline encode its timeline, and not play it.
import path from 'node:path';
import { EncodingProfile } from '../../gst/encoding-profile.js';
import type { Element } from '../../gst/element.js';
import { listItems } from '../../gst/lists.js';
import { parseProfile } from '../../gst/parse-profile.js';
import { createFolder } from '../../support/create-folder.js';
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { pathOnHost } from '../device-files.js';
import type { RunningTest } from '../kind.js';
import { refuseOverwriting } from '../media-output.js';
import { protectClips } from './assets.js';
import { setMode } from './build.js';
import type { TimelineOptions, TimelineSetup } from './command-line.js';
import { ges, orRefusal } from './libges.js';
import { asUri, fileOf } from './locations.js';
import { typeOfTrack, type Timeline } from './timeline.js';

const ogg = 'application/ogg:video/x-theora:audio/x-vorbis';
const aac = 'audio/mpeg,mpegversion=4';

/** GStreamer has profiles for some extensions, but only where gst-plugins-bad is installed. */
const profilesByExtension: Readonly<Record<string, string>> = {
  ...{ ogg, ogv: ogg, oga: 'application/ogg:audio/x-vorbis', opus: 'application/ogg:audio/x-opus' },
  ...{ webm: 'video/webm:video/x-vp8:audio/x-vorbis', mkv: 'video/x-matroska:video/x-h264:audio/x-vorbis' },
  ...{ mp4: `video/quicktime,variant=iso:video/x-h264:${aac}`, m4a: `video/quicktime,variant=iso:${aac}` },
  ...{
    mov: `video/quicktime,variant=apple:video/x-h264:${aac}`,
    wav: 'audio/x-wav:audio/x-raw',
    flac: 'audio/x-flac',
  },
};

const ifValid = (text: string): Promise<EncodingProfile | undefined> =>
  parseProfile(text).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });

async function profileOfExtension(output: string, test: RunningTest): Promise<EncodingProfile> {
  const extension = path.extname(output).slice(1).toLowerCase();
  if (Object.hasOwn(profilesByExtension, extension)) return parseProfile(profilesByExtension[extension]!);
  const installed = await ifValid(extension);
  if (installed) return installed;
  test.say({
    level: 'warning',
    text: `The extension of ${output} names no format, so it gets Theora and Vorbis in Ogg. Choose one with -f.`,
  });
  return parseProfile(ogg);
}

async function chooseProfile(
  timeline: Timeline,
  options: TimelineOptions,
  test: RunningTest,
): Promise<EncodingProfile> {
  const { format, 'encoding-profile': name, outputuri = '' } = options;
  if (format !== undefined) return parseProfile(format);
  const list = await ges.ges_project_list_encoding_profiles((await timeline.project()).address);
  const own = listItems(list).map((profile) => EncodingProfile.of(profile));
  if (name === undefined) return own[0] ?? profileOfExtension(outputuri, test);
  const found = own.find(({ profileName }) => profileName === name) ?? (await ifValid(name));
  if (found) return found;
  const hint =
    own.length > 0
      ? suggestName(
          name,
          own.map(({ profileName }) => profileName),
        )
      : 'Describe one with -f.';
  throw new InputError(`There is no encoding profile "${name}", in the project or installed. ${hint}`);
}

export async function prepareRender(
  pipeline: Element,
  timeline: Timeline,
  { options, output }: TimelineSetup,
  test: RunningTest,
): Promise<void> {
  await protectClips(timeline, output?.file);
  if (output && options.load !== undefined)
    refuseOverwriting(fileOf(asUri(options.load)), output.file, 'the project', undefined);
  if (output) createFolder(path.dirname(output.file));
  const profile = await chooseProfile(timeline, options, test);
  const [encoded, present] = [
    profile.streams.map(({ kind }) => kind),
    (await timeline.tracks()).map(typeOfTrack),
  ];
  if (!present.some((type) => type && encoded.includes(type)))
    throw new InputError(
      `The profile encodes ${encoded.join(' and ')}, and the timeline has no such track. Change -f or --track-types.`,
    );
  const uri = asUri(output ? pathOnHost(output) : options.outputuri!);
  await orRefusal(`The timeline cannot be rendered to ${options.outputuri}`, () =>
    ges.ges_pipeline_set_render_settings(pipeline.address, uri, profile.address),
  );
  await setMode(pipeline, 'render');
}
