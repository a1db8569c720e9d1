// The differences between two descriptions of a file. Its path and the order of its streams are ignored.
import { splitStructure } from '../../flow/serialized-structure.js';
import { formatTime } from '../../flow/time.js';
import { changedFields, describeFieldChanges, structureName } from '../explain/field-changes.js';
import { counted, shortTime } from '../explain/wording.js';
import { frameDifferences, runningTimeDifferences } from './compare-frames.js';
import {
  hasFrames,
  placelessId,
  type DescribedSegment,
  type DescribedStream,
  type Description,
  type TagList,
} from './description.js';
import { difference, type Difference } from './difference.js';

type Fields = Map<string, string>;
type WithCaps = Description['container'];

const mediaType = ({ caps }: WithCaps): string => splitStructure(caps).name;

function capsDifferences(expected: WithCaps, actual: WithCaps): Difference[] {
  const fieldsOf = ({ caps }: WithCaps): Fields => {
    const { name, fields } = splitStructure(caps);
    return new Map([[structureName, name || 'none'], ...fields]);
  };
  const changes = changedFields(fieldsOf(expected), fieldsOf(actual));
  if (changes.length === 0) return [];
  return [difference('caps', `caps: ${describeFieldChanges(changes)}`, expected, actual)];
}

const tagsIn = (lists: readonly TagList[]): (readonly [string, string])[] =>
  lists.flatMap(({ content }) => splitStructure(content).fields);

/**
 * Parsers estimate bit rates from the frames that they have seen so far, and how many that is depends on the
 * machine. An estimate has a minimum. A rate without one comes from a header, and counts if both sides have it.
 */
function uncertainTags(sides: readonly Fields[]): string[] {
  const isEstimate = sides.some((tags) => tags.has('minimum-bitrate'));
  return ['bitrate', 'minimum-bitrate', 'maximum-bitrate'].filter(
    (name) => isEstimate || sides.some((tags) => !tags.has(name)),
  );
}

/** The discoverer does not wait for subtitles, so a race decides whether it sees their tags. */
const missedItsTags = ({ type, tags }: DescribedStream): boolean => type === 'subtitle' && tags.length === 0;

function tagDifferences(
  expected: Pick<Description, 'tags' | 'line'>,
  actual: Pick<Description, 'tags' | 'line'>,
  leftOut: readonly string[] = [],
): Difference[] {
  const [before, after] = [new Map(tagsIn(expected.tags)), new Map(tagsIn(actual.tags))];
  const ignored = [...leftOut, ...uncertainTags([before, after])];
  const changes = changedFields(before, after).filter(({ name }) => !ignored.includes(name));
  if (changes.length === 0) return [];
  const message = `tags: ${describeFieldChanges(changes, true)}`;
  return [difference('tag', message, expected.tags[0] ?? expected, actual.tags[0] ?? actual)];
}

/** `position` is an element's own note of how far it has come. */
function segmentFields(segment: DescribedSegment): Fields {
  const { nextFrame, format, flags, rate, appliedRate, base, offset, start, stop, time, duration } = segment;
  const numbers = { 'next-frame-id': nextFrame, format, flags, rate, 'applied-rate': appliedRate };
  return new Map([
    ...Object.entries(numbers).map(([name, value]) => [name, String(value)] as const),
    ...Object.entries({ base, offset, start, stop, time, duration }).map(
      ([name, value]) => [name, formatTime(value)] as const,
    ),
  ]);
}

function segmentDifferences({ segments }: DescribedStream, actual: DescribedStream): Difference[] {
  const [first] = segments;
  // Older releases of gst-validate stored none.
  if (!first) return [];
  if (segments.length !== actual.segments.length) {
    const message = `${counted(actual.segments.length, 'segment')} instead of ${segments.length}`;
    return [difference('segment', message, first, actual.segments[0])];
  }
  const differences = segments.flatMap((segment, index) => {
    const changes = changedFields(segmentFields(segment), segmentFields(actual.segments[index]!));
    if (changes.length === 0) return [];
    return difference(
      'segment',
      `segment: ${describeFieldChanges(changes)}`,
      segment,
      actual.segments[index],
    );
  });
  return differences.slice(0, 1);
}

function streamDifferences(
  expected: DescribedStream,
  actual: DescribedStream,
  withFrames: boolean,
): Difference[] {
  const overall = capsDifferences(expected, actual);
  if (![expected, actual].some(missedItsTags)) overall.push(...tagDifferences(expected, actual));
  if (expected.type !== actual.type)
    overall.unshift(difference('caps', `type ${expected.type} -> ${actual.type}`, expected, actual));
  if (!withFrames) return overall;
  const inside = [...segmentDifferences(expected, actual), ...frameDifferences(expected, actual.frames)];
  return [...overall, ...(inside.length > 0 ? inside : runningTimeDifferences(expected, actual.frames))];
}

const about = (part: string, differences: readonly Difference[]): Difference[] =>
  differences.map((found) => ({ ...found, message: `${part}: ${found.message}` }));

function streamsDifferences(expected: Description, actual: Description): Difference[] {
  const unpaired = [...actual.streams];
  const nameOf = (stream: DescribedStream): string => `${stream.type} stream ${placelessId(stream)}`.trim();
  const differences = expected.streams.flatMap((stream) => {
    const index = unpaired.findIndex((other) => placelessId(other) === placelessId(stream));
    const [partner] = index < 0 ? [] : unpaired.splice(index, 1);
    if (partner) return about(nameOf(stream), streamDifferences(stream, partner, hasFrames(expected)));
    return difference(
      'stream-missing',
      `${nameOf(stream)} (${mediaType(stream)}) is missing`,
      stream,
      undefined,
    );
  });
  const extra = unpaired.map((stream) =>
    difference('stream-extra', `${nameOf(stream)} (${mediaType(stream)}) is new`, expected.container, stream),
  );
  return [...differences, ...extra];
}

/** In the order of `expected`. Frames and segments count only if it holds frames. */
export function compareDescriptions(expected: Description, actual: Description): Difference[] {
  const whole = (kind: string, show: (description: Description) => string): Difference[] =>
    show(expected) === show(actual)
      ? []
      : [difference(kind, `${kind} ${show(expected)} -> ${show(actual)}`, expected, actual)];
  // The file's tags repeat those of its streams. Where two streams have one, the faster stream wins.
  const streamTags = [...expected.streams, ...actual.streams].flatMap(({ tags }) => tagsIn(tags));
  const repeated = ['subtitle-codec', ...streamTags.map(([name]) => name)];
  return [
    ...whole('duration', ({ duration }) => shortTime(formatTime(duration))),
    ...whole('seekable', ({ isSeekable }) => String(isSeekable)),
    ...about('container', capsDifferences(expected.container, actual.container)),
    ...streamsDifferences(expected, actual),
    ...tagDifferences(expected, actual, repeated),
  ];
}
