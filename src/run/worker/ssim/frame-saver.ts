// Saves the frames of one pad for a `validatessim` config.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { encodePngSync } from '../../../content/png.js';
import type { Segment, SerializedStructure } from '../../../flow/records.js';
import type { Pad } from '../../../gst/pad.js';
import type { PadBuffer } from '../../../gst/tap/read-buffer.js';
import { watchPad } from '../../../gst/tap/watch-pad.js';
import { FrameLayout, pictureOf } from '../../../gst/video/frame-layout.js';
import { isRaw, VideoInfo } from '../../../gst/video/video-info.js';
import type { IssueId } from '../../../issues/issue-types.js';
import type { SsimRule } from '../../../issues/ssim-config.js';
import { createFolder } from '../../../support/create-folder.js';
import { fileError } from '../../../support/file-error.js';
import { InputError } from '../../../support/input-error.js';
import { frameFileName, type FrameFile } from './frame-files.js';

/** Undefined for a frame that is not shown, since it lies outside the segment. */
function streamTime(pts: PadBuffer['pts'], segment: Segment | undefined): number | undefined {
  if (pts === null || !segment) return pts === null ? undefined : Number(pts);
  if (pts < segment.start || pts > segment.stop) return undefined;
  const time = Number(segment.time) + Math.trunc(Number(BigInt(pts) - segment.start) * segment.appliedRate);
  return time < 0 ? undefined : time;
}

export class FrameSaver {
  readonly frames: FrameFile[] = [];
  private readonly repeats = new Map<number, number>();
  private layout: FrameLayout | undefined;
  private segment: Segment | undefined;
  /** The first frame after new caps or a flush is always saved. */
  private isDiscontinuous = true;

  constructor(
    pad: Pad,
    private readonly folder: string,
    private readonly rule: SsimRule,
    private readonly report: (id: IssueId, details: string) => void,
  ) {
    createFolder(folder);
    watchPad(
      pad.address,
      {
        buffer: (record) => this.save(record),
        event: ({ type, segment }) => {
          this.segment = segment ?? this.segment;
          this.isDiscontinuous ||= type === 'caps' || type === 'flush-stop';
        },
      },
      {
        sendsBytes: true,
        recordBufferLists: true,
        layoutFor: (caps) => (this.layout = this.layoutFor(caps)),
      },
    );
  }

  private layoutFor(caps: SerializedStructure): FrameLayout | undefined {
    try {
      if (!isRaw('video', caps))
        throw new InputError(
          `The pad carries ${caps.name}, not raw video. Name an element after the decoder.`,
        );
      const info = new VideoInfo(caps);
      return new FrameLayout(info, info.inFormat(this.rule.outputFormat ?? 'RGB'));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void this.report('validatessim::wrong-format', error.message);
    }
  }

  private isDue(time: number): boolean {
    const { recurrence } = this.rule;
    if (recurrence === undefined || this.isDiscontinuous) return true;
    return recurrence > 0 && Math.abs(time - this.frames.at(-1)!.time) >= recurrence;
  }

  private save({ pts, data, unreadable }: PadBuffer): void {
    const converted = this.layout?.converted;
    const time = streamTime(pts, this.segment);
    if (unreadable) this.report('validatessim::conversion-error', 'A frame cannot be mapped.');
    if (!converted || !data || time === undefined || !this.isDue(time)) return;
    const repeat = this.repeats.get(time) ?? 0;
    const isPng = this.rule.outputFormat === undefined;
    const file = path.join(this.folder, frameFileName(time, repeat, isPng ? undefined : converted));
    try {
      writeFileSync(file, isPng ? encodePngSync(pictureOf(data, converted, converted)) : data);
    } catch (error) {
      return this.report('validatessim::saving-error', fileError('write', file, error).message);
    }
    this.repeats.set(time, repeat + 1);
    this.frames.push({ file, time });
    this.isDiscontinuous = false;
  }
}
