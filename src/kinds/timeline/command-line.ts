// The command line of ges-launch-1.0, which is also the `args` and the `ges-options` of a test.
import { InputError, type Location } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { unprotect, unprotectForLaunch } from '../../syntax/protected-text.js';
import type { Field } from '../../syntax/structure.js';
import { readArguments, type OptionValues } from '../arguments.js';
import { planMediaOutput } from '../media-output.js';
import type { OutputFile } from '../output-file.js';
import { readTerms, type Term } from './description.js';
import { asUri, fileOf } from './locations.js';
import { trackTypes, type TrackType } from './timeline.js';

const text = (describe: string, alias?: string) => ({ type: 'string', describe, alias }) as const;
const flag = (describe: string, alias?: string) => ({ type: 'boolean', describe, alias }) as const;

export const timelineOptions = {
  load: text('A project to load, in place of a description', 'l'),
  save: text('Save the project here before it plays, and again after a scenario; +r is the loaded file', 's'),
  'save-only': text('Save the project here, and do not play it'),
  'embed-nesteds': flag('Save the projects that are used as clips inside this one'),
  'sample-path': text('A folder to look in for the files that a project misses', 'p'),
  'sample-path-recurse': text('The same, with its subfolders'),
  outputuri: text('Render to this file or URI, and do not play', 'o'),
  format: text("The profile to render with; by default, that of the file's extension", 'f'),
  'encoding-profile': text('The name of a profile of the project, or of an installed one', 'e'),
  'forward-tags': flag('Pass the tags of the clips on to the output'),
  'track-types': text('video, audio or video+audio', 't'),
  'video-caps': text('The restriction caps of the video track'),
  'audio-caps': text('The restriction caps of the audio track'),
  'disable-mixing': flag('Play only the top layer'),
  videosink: text("The video sink, in gst-launch's syntax", 'v'),
  audiosink: text('The audio sink', 'a'),
  mute: flag('Play to fake sinks', 'm'),
  repeat: text('Play the timeline again this often. With a folder, -r is --sample-path-recurse', 'r'),
  'set-scenario': text('A scenario, by name or path'),
  'set-configs': text('Config files, or the configs themselves'),
  'list-transitions': flag('List the types of transition'),
  'no-interactive': flag('Accepted, and ignored'),
  'enable-validate': flag('Accepted, and ignored'),
} as const;

export type TimelineOptions = OptionValues<typeof timelineOptions>;

export interface CommandLine {
  readonly options: TimelineOptions;
  readonly description: readonly Term[];
}

export interface TimelineSetup extends CommandLine {
  readonly tracks: readonly TrackType[];
  /** Of a render to a file. */
  readonly output: OutputFile | undefined;
  readonly hasRealSinks: boolean;
}

export function readCommandLine(args: readonly Field[], location: Location | undefined): CommandLine {
  const { words, options } = readArguments(args, timelineOptions, (value, option) =>
    option.endsWith('sink') ? unprotectForLaunch(value) : unprotect(value),
  );
  // ges-launch documents -r for both options.
  const { repeat, ...others } = options;
  const isFolder = repeat !== undefined && !/^-?[\d.]+$/.test(repeat);
  return {
    options: isFolder ? { ...others, 'sample-path-recurse': repeat } : options,
    description: readTerms(words.map(unprotect), location),
  };
}

export function readTrackTypes(written: string, location?: Location): TrackType[] {
  const names = written
    .toLowerCase()
    .split(/[+|]/)
    .map((name) => name.trim().replace(/^ges_track_type_/, ''));
  const unknown = names.find((name) => !trackTypes.some((type) => type === name));
  if (unknown !== undefined)
    throw new InputError(
      `There is no track type "${unknown}". ${suggestName(unknown, trackTypes)}`,
      location,
    );
  return trackTypes.filter((type) => names.includes(type));
}

function contradictionIn({ options, description }: CommandLine): string | false {
  const { load, save, repeat, outputuri } = options;
  if (load !== undefined && description.length > 0)
    return '--load takes the place of a description. Keep one of them, or edit the project with a scenario.';
  if (save === '+r' && load === undefined)
    return '--save +r saves to the loaded file. Add --load, or name a file.';
  if (repeat !== undefined && !/^\d{1,6}$/.test(repeat))
    return `--repeat ${repeat} is not valid. Use a whole number below a million.`;
  if (outputuri === undefined) return false;
  if (repeat !== undefined) return '--repeat is for playing. Remove it, or remove -o.';
  return options['save-only'] !== undefined && '--save-only renders nothing. Use --save, or remove -o.';
}

/** A later command line overrides the options of an earlier one, except for the sinks, as in ges-launch. */
export function setupOf(
  lines: readonly CommandLine[],
  hasRealSinks: boolean,
  location: Location | undefined,
): TimelineSetup {
  const first = (sink: 'videosink' | 'audiosink'): string | undefined =>
    lines.find((line) => line.options[sink])?.options[sink];
  const merged = lines.reduce<TimelineOptions>((earlier, line) => ({ ...earlier, ...line.options }), {});
  const options = { ...merged, videosink: first('videosink'), audiosink: first('audiosink') };
  const description = lines.flatMap((line) => line.description);
  const contradiction = contradictionIn({ options, description });
  if (contradiction) throw new InputError(contradiction, location);
  const file = options.outputuri === undefined ? undefined : fileOf(asUri(options.outputuri));
  return {
    options,
    description,
    tracks: readTrackTypes(options['track-types'] ?? 'video+audio', location),
    output: file === undefined ? undefined : planMediaOutput(file, undefined, location),
    hasRealSinks: hasRealSinks && !options.mute,
  };
}
