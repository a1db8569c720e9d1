// A description as gst-validate-media-check writes it, byte for byte.
import type { DescribedSegment, DescribedStream, Description, Frame, TagList } from './description.js';

const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

type Attributes = Record<string, string | number | bigint | boolean | undefined>;

function tag(name: string, attributes: Attributes, end: '>' | '/>'): string {
  const escape = (character: string): string =>
    `&${entities[character] ?? `#x${character.charCodeAt(0).toString(16)}`};`;
  const written = Object.entries(attributes).map(
    ([key, value = 'unknown']) => ` ${key}="${String(value).replace(/[&<>"']|[^ -\uffff]/g, escape)}"`,
  );
  return `<${name}${written.join('')}${end}`;
}

function segmentTag(segment: DescribedSegment): string {
  const { nextFrame, flags, rate, appliedRate, format, base, offset, start, stop, time } = segment;
  const rates = { rate: rate.toFixed(6), 'applied-rate': appliedRate.toFixed(6) };
  const times = { base, offset, start, stop, time, position: segment.position, duration: segment.duration };
  return tag('segment', { 'next-frame-id': nextFrame, flags, ...rates, format, ...times }, '/>');
}

function frameTag(frame: Frame, id: number): string {
  const { duration, isKeyframe, offset, offsetEnd, pts, dts, runningTime, checksum } = frame;
  const rest = { offset, 'offset-end': offsetEnd, pts, dts, 'running-time': runningTime, checksum };
  return tag('frame', { duration, id, 'is-keyframe': isKeyframe, ...rest }, '/>');
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function tagLines(tags: readonly TagList[]): string[] {
  if (tags.length === 0) return [];
  return ['<tags>', ...indented(tags.map(({ content }) => tag('tag', { content }, '/>'))), '</tags>'];
}

function streamLines({ type, caps, id, segments, frames, tags }: DescribedStream): string[] {
  const body = [
    ...['<segments>', ...indented(segments.map(segmentTag)), '</segments>'],
    ...frames.map((frame, index) => ` ${frameTag(frame, index)}`),
    ...tagLines(tags),
  ];
  return [tag('stream', { type, caps, id }, '>'), ...indented(body), '</stream>'];
}

export function writeDescription(description: Description): string {
  const { duration, detectsFrames, skipsParsers, uri, isSeekable, container, streams, tags } = description;
  const method = { 'frame-detection': Number(detectsFrames), 'skip-parsers': Number(skipsParsers) };
  const body = [
    tag('streams', { caps: container.caps }, '>'),
    ...indented(streams.flatMap(streamLines)),
    '</streams>',
    ...tagLines(tags),
  ];
  const file = tag('file', { duration, ...method, uri, seekable: isSeekable }, '>');
  return [file, ...indented(body), '</file>'].join('\n');
}
