// What went through one pad of a transcode: how long it plays, and at which caps.
import type { EventRecord, Segment } from '../../flow/records.js';
import { runningTime } from '../../flow/running-time.js';
import type { Pad } from '../../gst/pad.js';
import type { PadBuffer } from '../../gst/tap/read-buffer.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import { noTime } from '../../syntax/clock-time.js';

export function streamTypeOf(caps: string): 'audio' | 'video' | 'other' {
  if (caps.startsWith('audio/')) return 'audio';
  return /^(video|image)\//.test(caps) ? 'video' : 'other';
}

export class PassedStream {
  /** In running time. Both stay undefined until a buffer with a timestamp passes. */
  start: bigint | undefined;
  end: bigint | undefined;
  /** Where the last segment that had a stop ends. */
  segmentEnd = 0n;
  longestBuffer = 0n;
  buffers = 0;
  private segment: Segment | undefined;

  constructor(
    pad: Pad,
    readonly caps: string = pad.currentCaps ?? 'none',
  ) {
    watchPad(
      pad.address,
      { buffer: (buffer) => this.addBuffer(buffer), event: (event) => this.addEvent(event) },
      { recordBufferLists: true },
    );
  }

  get type(): ReturnType<typeof streamTypeOf> {
    return streamTypeOf(this.caps);
  }

  get length(): bigint {
    return (this.end ?? 0n) - (this.start ?? 0n);
  }

  private addEvent({ type, segment }: EventRecord): void {
    this.segment = segment ?? this.segment;
    if (segment && segment.stop !== noTime) this.segmentEnd = runningTime(segment, segment.stop) ?? 0n;
    // A flush also empties the output file.
    if (type === 'flush-stop') this.start = this.end = undefined;
  }

  private addBuffer({ pts, dts, duration }: PadBuffer): void {
    this.buffers++;
    const [start, length] = [runningTime(this.segment, pts ?? dts), BigInt(duration ?? 0)];
    if (start === undefined) return;
    if (this.start === undefined || start < this.start) this.start = start;
    if (start + length > (this.end ?? -1n)) this.end = start + length;
    if (length > this.longestBuffer) this.longestBuffer = length;
  }
}
