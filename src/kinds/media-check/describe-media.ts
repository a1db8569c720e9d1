// Looks at a media file, and describes it.
import type { DescribedStream, Description, TagList } from '../../expectations/media-info/description.js';
import { formatTime } from '../../flow/time.js';
import type { DiscoveredStream } from '../../gst/discover.js';
import { InputError } from '../../support/input-error.js';
import { noTime } from '../../syntax/clock-time.js';
import type { RunningTest } from '../kind.js';
import { checkMediaFile, discoverMedia, reportCutShort, type Media } from '../media-input.js';
import { readFrames } from './read-frames.js';

export type Method = Pick<Description, 'detectsFrames' | 'skipsParsers'>;

const typeNames: Readonly<Record<string, string>> = {
  ...{ audio: 'audio', video: 'video', 'video(image)': 'image', subtitles: 'subtitle' },
};

const tagLists = (content: string | undefined): TagList[] => (content === undefined ? [] : [{ content }]);

/** Last stream first, as gst-validate lists them. */
function describeStreams(
  found: readonly DiscoveredStream[],
  media: Media,
  test: RunningTest,
): DescribedStream[] {
  const streams = found.toReversed().flatMap(({ type, caps, id, tags }): DescribedStream[] => {
    if (id !== undefined)
      return [
        { type: typeNames[type] ?? 'Unknown', caps, id, segments: [], frames: [], tags: tagLists(tags) },
      ];
    const details = `The stream with the caps ${caps} has no id, so it is not described.`;
    test.issues.report('file-checking::no-stream-id', { detectedOn: media.name, details });
    return [];
  });
  if (streams.length > 0) return streams;
  const details = `GStreamer finds no stream in ${media.name}.`;
  test.issues.report('file-checking::no-stream-info', { detectedOn: media.name, details });
  throw new InputError(`${details} A description of it would check nothing.`);
}

/** The header of a FLAC file counts its samples, not its bytes, so only its frames show that it is cut short. */
function checkFlacLength({ duration, streams }: Description, media: Media, test: RunningTest): void {
  const { pts = noTime, duration: length = 0n } = streams[0]?.frames.at(-1) ?? {};
  const end = pts === noTime ? 0n : pts + length;
  if (duration !== noTime && end + 1_000_000n < duration)
    reportCutShort(media, `it ends at ${formatTime(end)}, and its header says ${formatTime(duration)}`, test);
}

/** Undefined if the file could not be read to its end, which the issues of the test then explain. */
export async function describeMedia(
  media: Media,
  { detectsFrames, skipsParsers }: Method,
  test: RunningTest,
): Promise<Description | undefined> {
  checkMediaFile(media, test);
  const { duration, isSeekable, tags, outer, streams: found } = await discoverMedia(media, test);
  const streams = describeStreams(found, media, test);
  const description = {
    ...{ uri: media.uri, duration, isSeekable, detectsFrames, skipsParsers: detectsFrames && skipsParsers },
    ...{ container: { caps: outer?.caps ?? '' }, streams, tags: tagLists(tags) },
  };
  const isFlac = media.file !== undefined && !outer && streams[0]!.caps.startsWith('audio/x-flac');
  // Actions need a pipeline to run on.
  if (!detectsFrames && !isFlac && !test.hasActions) return description;

  // gst-validate stops at a wrapper such as an ID3 tag, so the frames that it stores are blocks of the file.
  const finalCaps = (outer && outer.type !== 'container' ? [outer] : streams.toReversed()).map(
    ({ caps }) => caps,
  );
  if (!(await readFrames({ uri: media.uri, finalCaps, skipsParsers }, streams, test))) return undefined;
  if (isFlac && !skipsParsers) checkFlacLength(description, media, test);
  if (streams.every(({ frames }) => frames.length === 0))
    throw new InputError(`No frame could be read from ${media.name}. Check that it plays.`);
  if (detectsFrames) return description;
  return { ...description, streams: streams.map((stream) => ({ ...stream, segments: [], frames: [] })) };
}
