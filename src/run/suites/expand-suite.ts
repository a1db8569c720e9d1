// From a suite to its tests.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { testLogsDir } from '../../expectations/locations.js';
import type { Description } from '../../expectations/media-info/description.js';
import { displayPath } from '../../support/display-path.js';
import type { Message } from '../../support/message.js';
import { noTime } from '../../syntax/clock-time.js';
import { protect } from '../../syntax/protected-text.js';
import { defaultTimeout } from '../execute.js';
import type { TestSource } from '../plan/test-plan.js';
import type { OwnPipeline, Suite } from './load-suite.js';
import { countStreams } from './suite-scenario.js';
import { isSkippedBy, mediaCheckTool, testOf, type TestOutline } from './suite-test.js';
import { surveyMedia, type SurveyedMedia, type SurveyOptions } from './survey-media.js';

export interface Expansion {
  readonly tests: readonly TestSource[];
  /** About the parts of the suite that came to nothing. */
  readonly messages: readonly Message[];
}

type ReadableMedia = SurveyedMedia & { readonly description: Description };

const checkName = ({ label }: SurveyedMedia): string => `media-check/${label}`;

/** The usual limit, and on top of it a multiple of the time that the file plays. */
function timeoutFor(description: Description | undefined, factor: number): number {
  const { duration = 0n } = description ?? {};
  return defaultTimeout + (duration === noTime ? 0 : Math.floor(Number(duration) / 1e9 / 10) * 10 * factor);
}

function mediaCheck(media: SurveyedMedia): TestOutline {
  const { file, descriptionFile, description, isStored } = media;
  // A stored description says itself whether it has frames.
  const args = [
    protect(file),
    '--expected-results',
    protect(descriptionFile),
    ...(isStored ? [] : ['--full']),
  ];
  return { name: checkName(media), tool: mediaCheckTool, args, timeout: timeoutFor(description, 1) };
}

function playbacks(media: ReadableMedia, suite: Suite, { realSinks }: SurveyOptions): TestOutline[] {
  const { file, label, description, descriptionFile, isStored } = media;
  const has = {
    videosink: countStreams(description, 'video', 'image'),
    audiosink: countStreams(description, 'audio'),
  };
  if (has.videosink + has.audiosink === 0) return [];
  const flows = suite.flows?.filter(({ pad }) => has[pad.split(':')[0] as keyof typeof has] !== 0);
  // A busy machine must not drop frames from a log.
  const patience = realSinks ? '' : ' qos=false max-lateness=-1';
  const sinks = `video-sink="$(videosink) name=videosink${patience}" audio-sink="$(audiosink) name=audiosink"`;
  const uri = pathToFileURL(file).href.replace(
    /[^\w%/:.-]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const args = [
    `playbin uri=${uri} ${sinks}`,
    ...(isStored ? ['--set-media-info', protect(descriptionFile)] : []),
  ];
  return suite.scenarios
    .filter((scenario) => scenario.objection(description) === undefined)
    .map((scenario) => ({
      name: `playback/${scenario.name}/${label}`,
      args,
      scenario,
      flows,
      timeout: timeoutFor(description, 2),
    }));
}

/**
 * Whether the file has a stream that the profile can encode: `audio/x-flac` has none in a video without sound. A part
 * of the profile that names an element counts for both audio and video.
 */
function hasStreamFor(profile: string, description: Description): boolean {
  const parts = profile.split(/(?<!\\):/).filter(Boolean);
  return parts.slice(parts.length > 1 ? 1 : 0).some((part) => {
    const types = /^\s*audio\//.test(part)
      ? ['audio']
      : /^\s*(video|image)\//.test(part)
        ? ['video']
        : ['audio', 'video'];
    return countStreams(description, ...types) > 0;
  });
}

function transcodes(
  { file, label, description }: ReadableMedia,
  suite: Suite,
  { logsDir }: SurveyOptions,
): TestOutline[] {
  return Object.entries(suite.encodings ?? {})
    .filter(([, profile]) => hasStreamFor(profile, description))
    .map(([encoding, profile]) => {
      const name = `transcode/${encoding}/${label}`;
      const output = path.join(testLogsDir(logsDir, name, `${suite.file}#${name}`), `output.${encoding}`);
      const args = [protect(file), protect(output), '--output-format', profile];
      return { name, tool: 'gst-validate-transcoding', args, timeout: timeoutFor(description, 10) };
    });
}

export function pipelineTests({ name, pipeline, scenarios, flows }: OwnPipeline): TestOutline[] {
  const test = { name: `pipeline/${name}`, args: [pipeline], flows };
  if (scenarios.length === 0) return [test];
  return scenarios.map((scenario) => ({ ...test, name: `pipeline/${scenario.name}/${name}`, scenario }));
}

function idleParts(
  suite: Suite,
  media: readonly SurveyedMedia[],
  outlines: readonly TestOutline[],
): string[] {
  const { scenarios, encodings = {}, flows = [], skip = [] } = suite;
  const hasTest = (prefix: string): boolean => outlines.some(({ name }) => name.startsWith(prefix));
  const sample = media.find(({ description }) => description)?.description;
  const unread = media.filter(
    (file) => !file.description && !skip.some((entry) => isSkippedBy(entry, checkName(file))),
  );
  return [
    ...(scenarios.length > 0 || Object.keys(encodings).length > 0 ? unread : []).map(
      ({ file }) =>
        `${displayPath(file)} is neither played nor transcoded. Its media check says why it cannot be read.`,
    ),
    ...scenarios
      .filter(({ name }) => !hasTest(`playback/${name}/`))
      .map(
        (scenario) =>
          `The scenario ${scenario.name} fits no file: ${(sample && scenario.objection(sample)) ?? 'none can be played'}.`,
      ),
    ...Object.keys(encodings)
      .filter((name) => !hasTest(`transcode/${name}/`))
      .map((name) => `The encoding ${name} fits no file: none has a stream that it takes.`),
    ...flows
      .filter((flow) => !outlines.some((outline) => outline.flows?.includes(flow)))
      .map(
        ({ pad }) => `The flow of ${pad} is recorded in no test: no file that is played has such a stream.`,
      ),
    ...skip
      .filter((entry) => !outlines.some(({ name }) => isSkippedBy(entry, name)))
      .map(
        ({ match }) =>
          `The skip ${String(match)} matches no test. "run --list" shows the names, after the #.`,
      ),
  ];
}

export async function expandSuite(suite: Suite, options: SurveyOptions): Promise<Expansion> {
  const media = await surveyMedia(suite, options);
  const readable = media.filter((file): file is ReadableMedia => file.description !== undefined);
  const outlines = [
    ...media.map(mediaCheck),
    ...readable.flatMap((file) => playbacks(file, suite, options)),
    ...readable.flatMap((file) => transcodes(file, suite, options)),
    ...suite.pipelines.flatMap(pipelineTests),
  ];
  const { location } = suite;
  return {
    tests: outlines.map((outline) => testOf(suite, outline)),
    messages: idleParts(suite, media, outlines).map((text) => ({ level: 'warning', text, location })),
  };
}
