// Which clips played while each part of a log was written. A scenario may edit the timeline between two buffers.
import type { Element } from '../../gst/element.js';
import type { RunningTest } from '../kind.js';
import { ges, gesEnum } from './libges.js';
import { trackTypes, type Timeline, type TrackType } from './timeline.js';

export interface PlacedClip {
  readonly name: string;
  readonly layer: number;
  /** In nanoseconds. */
  readonly start: number;
  readonly end: number;
  readonly tracks: readonly TrackType[];
}

export interface Arrangement {
  /** The size of each log when these clips took effect, in bytes and by pad. */
  readonly from: Readonly<Record<string, number>>;
  readonly clips: readonly PlacedClip[];
}

async function placedClips(timeline: Timeline): Promise<PlacedClip[]> {
  const bits = await Promise.all(
    trackTypes.map((type) => gesEnum(ges.ges_track_type_get_type, type, 'A track')),
  );
  return Promise.all(
    (await timeline.clips()).map(async ({ clip, layer }) => {
      const [{ start, end }, types] = await Promise.all([
        clip.span(),
        ges.ges_timeline_element_get_track_types(clip.address),
      ]);
      const tracks = trackTypes.filter((_, index) => types & bits[index]!);
      return { name: clip.name, layer, start: Number(start), end: Number(end), tracks };
    }),
  );
}

/** Reading every clip is slow, so an arrangement is read only once it has played, and just before it changes. */
export class ClipHistory {
  readonly arrangements: Arrangement[] = [];
  /** Where the arrangement in effect began, until it has been read. */
  private unreadFrom: Arrangement['from'] | undefined = {};

  constructor(
    private readonly timeline: Timeline,
    private readonly pipeline: Element,
    private readonly test: RunningTest,
  ) {}

  /** Call it before an edit, and at the end. */
  async remember(): Promise<void> {
    const [from, sizes] = [this.unreadFrom, await this.test.logSizes()];
    if (Object.keys(sizes).length === 0) return;
    const { isRunning } = this.pipeline;
    if (from && (isRunning || Object.entries(sizes).some(([pad, size]) => size > (from[pad] ?? 0))))
      this.arrangements.push({ from, clips: await placedClips(this.timeline) });
    // A pipeline that starts takes the edits so far, without a commit.
    this.unreadFrom = isRunning ? undefined : sizes;
  }

  /** The edits so far are about to take effect. */
  async committing(): Promise<void> {
    this.unreadFrom = await this.test.logSizes();
  }
}
