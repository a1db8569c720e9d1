// Reads every frame of a file, demuxed and parsed but not decoded.
import type { DescribedSegment, DescribedStream, Frame } from '../../expectations/media-info/description.js';
import type { Nanoseconds, Segment } from '../../flow/records.js';
import { runningTime } from '../../flow/running-time.js';
import { addElement, linkPads, onPadAdded, sinkPadOf, sourcePadOf, streamIdOf } from '../../gst/branches.js';
import { launchPipeline } from '../../gst/launch.js';
import type { Pad } from '../../gst/pad.js';
import { parserFor } from '../../gst/parsers.js';
import type { PadBuffer } from '../../gst/tap/read-buffer.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import { noTime } from '../../syntax/clock-time.js';
import { stringValue } from '../../syntax/structure.js';
import type { RunningTest } from '../kind.js';
import { Failures } from '../failures.js';
import { withProgress } from '../progress.js';

/** GstFormat, by number. */
const formats = ['UNDEFINED', 'DEFAULT', 'BYTES', 'TIME', 'BUFFERS', 'PERCENT'];

export interface FrameReading {
  readonly uri: string;
  /** What the demuxers give is not taken apart any further once it fits these. */
  readonly finalCaps: readonly string[];
  readonly skipsParsers: boolean;
}

function describeFrame(buffer: PadBuffer, segment: Segment | undefined): Frame {
  const time = (value: Nanoseconds | null): bigint => BigInt(value ?? noTime);
  return {
    ...{ pts: time(buffer.pts), dts: time(buffer.dts), duration: time(buffer.duration) },
    ...{ offset: time(buffer.offset), offsetEnd: time(buffer.offsetEnd) },
    runningTime: runningTime(segment, buffer.pts) ?? noTime,
    isKeyframe: !buffer.flags.includes('delta-unit'),
    checksum: Buffer.from(buffer.digest ?? []).toString('hex'),
  };
}

function collect(pad: Pad, { frames, segments }: DescribedStream): void {
  let current: Segment | undefined;
  const described = (segment: Segment): DescribedSegment => ({
    ...segment,
    format: formats.indexOf(segment.format),
    nextFrame: frames.length,
  });
  watchPad(
    pad.address,
    {
      buffer: (buffer) => void frames.push(describeFrame(buffer, current)),
      event: ({ segment }) => void (segment && segments.push(described((current = segment)))),
    },
    { buffersChecksum: 'md5', recordBufferLists: true },
  );
}

/** Fills in the frames and segments of `streams`. False if the pipeline did not reach its end. */
export async function readFrames(
  { uri, finalCaps, skipsParsers }: FrameReading,
  streams: readonly DescribedStream[],
  test: RunningTest,
): Promise<boolean> {
  const pipeline = await launchPipeline('uridecodebin name=reader');
  const reader = pipeline.descendants[0]!;
  // With fields such as parsed=true left out, the demuxer's own caps fit already.
  const caps = finalCaps.map((text) => (skipsParsers ? text.split(',')[0] : text));
  await reader.set('uri', stringValue(uri));
  await reader.set('caps', stringValue(caps.join('; ')));

  const unseen = new Set(streams);
  const failures = new Failures();
  const connect = async (pad: Pad): Promise<void> => {
    const [id, parser] = [streamIdOf(pad), skipsParsers ? undefined : parserFor(pad.currentCaps ?? 'EMPTY')];
    const stream = [...unseen].find((candidate) => candidate.id === id);
    // Events pass as soon as there is a link, so the branch is built from its end.
    const sink = sinkPadOf(await addElement(pipeline, 'fakesink'));
    if (stream && unseen.delete(stream)) collect(sink, stream);
    else {
      const details = `The discoverer did not find the stream ${id}, so its frames are not described.`;
      test.issues.report('file-checking::no-stream-id', { detectedOn: pad.fullName, details });
    }
    const parsing = parser === undefined ? undefined : await addElement(pipeline, parser);
    if (parsing) await linkPads(sourcePadOf(parsing), sink);
    await linkPads(pad, parsing ? sinkPadOf(parsing) : sink);
  };
  onPadAdded(reader, (pad) => connect(pad).catch(failures.fail));

  let hasEnded = false;
  const playing = test.play(pipeline, {
    onStart: (watched) => watched.onMessage(({ type }) => void (hasEnded ||= type === 'eos')),
  });
  await failures.during(withProgress(pipeline, test, playing));
  return hasEnded;
}
