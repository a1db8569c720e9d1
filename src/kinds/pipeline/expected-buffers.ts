// `--set-media-info`: each video decoder must be given the frames that the description of its file lists.
import type { DescribedStream, Description, Frame } from '../../expectations/media-info/description.js';
import { readDescription } from '../../expectations/media-info/read-description.js';
import type { Segment } from '../../flow/records.js';
import { joinStructure } from '../../flow/serialized-structure.js';
import { formatTime } from '../../flow/time.js';
import { capsIntersect } from '../../gst/caps.js';
import type { Element } from '../../gst/element.js';
import type { PadBuffer } from '../../gst/tap/read-buffer.js';
import type { PadEvent } from '../../gst/tap/read-event.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import type { IssueLog } from '../../issues/issue-log.js';
import { displayPath } from '../../support/display-path.js';
import { noTime } from '../../syntax/clock-time.js';
import type { RunningTest } from '../kind.js';

/** How a buffer differs from `frame`, field by field. Its content counts only if `checksum` is given. */
function differences(frame: Frame, buffer: PadBuffer, checksum: string | undefined): string[] {
  const time = (value: bigint | undefined): string | undefined =>
    value === undefined ? value : formatTime(value);
  // Parsers guess a pts where the file has none.
  const hasPts = frame.pts !== noTime && buffer.pts !== null;
  const fields = [
    ['checksum', checksum && frame.checksum, checksum],
    ['pts', hasPts ? time(frame.pts) : undefined, formatTime(buffer.pts)],
    ['dts', time(frame.dts), formatTime(buffer.dts)],
    ['duration', time(frame.duration), formatTime(buffer.duration)],
    ['is-keyframe', frame.isKeyframe?.toString(), String(!buffer.flags.includes('delta-unit'))],
  ];
  return fields.flatMap(([name, stored, seen]) =>
    (stored ?? seen) === seen ? [] : `${name} ${stored} -> ${seen}`,
  );
}

/** Follows the input of one decoder through the frames of its stream. */
class FrameFollower {
  checked = 0;
  /** Several while it is not yet known which of two like streams this is. */
  private candidates: readonly DescribedStream[] = [];
  /** Undefined after a seek, which may land on any keyframe. */
  private next: number | undefined = 0;
  private segment: Segment | undefined;

  constructor(
    private readonly streams: readonly DescribedStream[],
    private readonly report: (details: string) => void,
  ) {}

  event({ type, segment, structure }: PadEvent): void {
    if (type === 'caps' && structure && this.checked === 0)
      this.candidates = this.streams.filter(({ caps }) => capsIntersect(caps, joinStructure(structure)));
    if (type === 'flush-stop' || (segment && this.checked > 0)) this.next = undefined;
    this.segment = segment ?? this.segment;
  }

  buffer(buffer: PadBuffer): void {
    const { rate = 1, stop = noTime } = this.segment ?? {};
    // In trick modes, and past the end of the segment, a demuxer leaves frames out as it likes.
    if (rate !== 1 || (buffer.pts ?? 0) > stop) this.next = undefined;
    else if (this.candidates.length > 0) this.check(buffer);
  }

  private check(buffer: PadBuffer): void {
    const checksum = Buffer.from(buffer.digest ?? []).toString('hex');
    const [best, ...others] = this.candidates
      .map((stream) => ({ stream, ...this.locate(stream.frames, buffer, checksum) }))
      .sort((a, b) => Number(a.complaint !== undefined) - Number(b.complaint !== undefined));
    const { stream, index, complaint } = best!;
    this.checked++;
    if (complaint !== undefined) this.report(complaint);
    else this.candidates = [stream, ...others.flatMap((other) => (other.complaint ? [] : other.stream))];
    // Headers are sent again after a seek, and say nothing about where it landed.
    const isHeader = buffer.pts === null && buffer.flags.includes('header');
    if (index >= 0 && (this.next !== undefined || !isHeader)) this.next = index + 1;
  }

  private locate(
    frames: readonly Frame[],
    buffer: PadBuffer,
    checksum: string,
  ): { index: number; complaint?: string } {
    const searches = [
      (frame: Frame) => differences(frame, buffer, checksum).length === 0,
      (frame: Frame) => frame.checksum === checksum,
      (frame: Frame) => frame.pts === BigInt(buffer.pts ?? -1),
    ];
    const index =
      this.next ?? searches.map((fits) => frames.findIndex(fits)).find((found) => found >= 0) ?? -1;
    const frame = frames[index];
    if (!frame)
      return {
        index,
        complaint: `The description has no frame for the buffer at ${formatTime(buffer.pts ?? buffer.dts)}.`,
      };
    // A parser puts the stream's parameter sets into the first frame after a seek.
    const changes = differences(frame, buffer, this.next === undefined ? undefined : checksum);
    if (changes.length === 0) return { index };
    return {
      index,
      complaint: `Frame ${index} is not as line ${frame.line} of the description says: ${changes.join(', ')}.`,
    };
  }
}

/** Returns a function that counts the buffers checked so far. */
function watchDecoders(watched: WatchedPipeline, { streams }: Description, issues: IssueLog): () => number {
  const described = streams.filter(({ frames }) => frames.length > 0);
  const followers: FrameFollower[] = [];
  watched.onPad(['all'], (pad, origin) => {
    const classes = origin.classification;
    const isVideoDecoder =
      classes.includes('Decoder') && (classes.includes('Video') || classes.includes('Image'));
    if (described.length === 0 || !isVideoDecoder || origin.isBin || pad.isSource) return;
    const detectedOn = pad.fullName;
    const follower = new FrameFollower(described, (details) =>
      issues.report('buffer::not-expected-one', { detectedOn, details, origin }),
    );
    followers.push(follower);
    watchPad(
      pad.address,
      { buffer: (buffer) => follower.buffer(buffer), event: (event) => follower.event(event) },
      { buffersChecksum: 'md5', recordBufferLists: true },
    );
  });
  return () => followers.reduce((sum, { checked }) => sum + checked, 0);
}

export async function playDescribed(pipeline: Element, file: string, test: RunningTest): Promise<void> {
  const description = readDescription({ file });
  const { duration, streams } = description;
  let checked = (): number => 0;
  await test.play(pipeline, {
    settings: { mediaDuration: duration === 0n || duration === noTime ? undefined : duration },
    onStart: (watched) => (checked = watchDecoders(watched, description, test.issues)),
  });
  if (checked() > 0 || !streams.some(({ type, frames }) => type === 'video' && frames.length > 0)) return;
  const text = `No video decoder was given a stream with the caps of ${displayPath(file)}, so no frame was checked against it.`;
  test.say({ level: 'warning', text });
}
