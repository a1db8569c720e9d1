// What a `.media_info` file says about a media file. Times are nanoseconds, with 2^64 - 1 for none.
import type { Segment } from '../../flow/records.js';

export const descriptionExtension = '.media_info';

/** In a description that was read from a file. */
interface Placed {
  readonly line?: number;
}

/** A field is undefined where the file says `unknown`, which matches anything. */
export interface Frame extends Placed {
  readonly pts: bigint | undefined;
  readonly dts: bigint | undefined;
  readonly duration: bigint | undefined;
  readonly runningTime: bigint | undefined;
  readonly offset: bigint | undefined;
  readonly offsetEnd: bigint | undefined;
  readonly isKeyframe: boolean | undefined;
  /** MD5, in hex. */
  readonly checksum: string | undefined;
}

export interface DescribedSegment extends Omit<Segment, 'format'>, Placed {
  /** The number of its GstFormat. */
  readonly format: number;
  /** The index of the first frame after it. */
  readonly nextFrame: number;
}

export interface TagList extends Placed {
  /** Such as `taglist, title=(string)Tone;`. */
  readonly content: string;
}

export interface DescribedStream extends Placed {
  /** `audio`, `video`, `image`, `subtitle` or `Unknown`. */
  readonly type: string;
  readonly caps: string;
  readonly id: string;
  readonly segments: DescribedSegment[];
  readonly frames: Frame[];
  readonly tags: TagList[];
}

export interface Description extends Placed {
  readonly uri: string;
  readonly duration: bigint;
  readonly isSeekable: boolean;
  readonly detectsFrames: boolean;
  readonly skipsParsers: boolean;
  /** Its caps are empty for a file with no container. */
  readonly container: { readonly caps: string } & Placed;
  readonly streams: DescribedStream[];
  readonly tags: TagList[];
}

export function hasFrames({ detectsFrames, streams }: Description): boolean {
  return detectsFrames || streams.some(({ frames }) => frames.length > 0);
}

/** The id of a stream starts with a hash of the file's URI, which changes when the file moves. */
export function placelessId({ id }: Pick<DescribedStream, 'id'>): string {
  return id.replace(/^[0-9a-f]{64}/, '');
}
