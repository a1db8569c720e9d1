// Compares the frames of a recording with their references, and says how they differ.
import { closeSync, openSync, readSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { differenceArea } from './difference-area.js';
import { inTurn } from './in-turn.js';
import { frameName, plainFile, readRecordedFrame, type RecordedFrame } from './media-files.js';
import {
  measureOverTime,
  type MeasureOverTime,
  type MediaComparison,
  type MediaFinding,
  type MediaLimits,
} from './media-report.js';
import type { Picture } from './picture.js';
import { measurePictures, type PictureMeasures } from './picture-measures.js';
import { decodePng } from './png.js';
import { clockTime, measureText, unusableReference } from './wording.js';

export interface MediaFolders {
  readonly expected: string;
  readonly actual: string;
}

type Measured = RecordedFrame & PictureMeasures;
type Resized = RecordedFrame & { readonly sizes: string };
type Unusable = RecordedFrame & { readonly error: unknown };

const mostExamples = 4;

const sizeOf = ({ width, height }: Picture): string => `${width}x${height}`;

function isFarWorse(frame: Measured, other: Measured): boolean {
  return frame.psnr < other.psnr - 1 || frame.ssim < other.ssim - 0.01;
}

function placeOf({ number, time }: RecordedFrame): string {
  return `frame ${number}${time === null ? '' : ` at ${clockTime(time)}`}`;
}

class FrameComparison {
  private scratch = new Uint8Array();

  constructor(
    private readonly folders: MediaFolders,
    private readonly limits: MediaLimits,
  ) {}

  async run(frames: readonly RecordedFrame[]): Promise<MediaComparison> {
    const { minPsnr, minSsim } = this.limits;
    const results = await inTurn(frames, (frame) => this.measure(frame));
    const measured = results.filter((frame) => 'psnr' in frame);
    const resized = results.filter((frame) => 'sizes' in frame);
    const unusable = results.filter((frame) => 'error' in frame);
    const failing = measured.filter((frame) => this.fails(frame));
    const byQuality = minPsnr === undefined && minSsim !== undefined ? 'ssim' : 'psnr';
    const worstFirst = failing.toSorted((a, b) => a[byQuality] - b[byQuality]);

    const findings: MediaFinding[] = [];
    if (unusable[0])
      findings.push(unusableReference(this.referenceOf(unusable[0]), unusable[0].error, unusable.length - 1));
    if (resized[0]) {
      const count = `${resized.length} of ${frames.length} frames`;
      findings.push({
        kind: 'picture-size',
        message: `${this.caption(resized[0])}; another size in ${count}`,
      });
    }
    if (failing[0]) findings.push(await this.finding(failing[0], failing.length, frames.length));
    if (failing[0] && isFarWorse(worstFirst[0]!, failing[0]))
      findings.push({ kind: 'worst-picture', message: `the worst is ${this.caption(worstFirst[0]!)}` });

    const shown = [...new Set([...failing.slice(0, 1), ...resized.slice(0, 1), ...worstFirst])];
    const overTime = (
      name: 'PSNR' | 'SSIM',
      key: keyof PictureMeasures,
      limit: number | undefined,
    ): MeasureOverTime[] => {
      const points = measured.map((frame) => [frame.number, frame[key]] as const);
      const lowest = points.reduce((least, [, value]) => Math.min(least, value), Infinity);
      return points.length > 0 ? [measureOverTime(name, limit, lowest, points)] : [];
    };
    return {
      findings,
      measures: [...overTime('PSNR', 'psnr', minPsnr), ...overTime('SSIM', 'ssim', minSsim)],
      examples: shown
        .slice(0, mostExamples)
        .map((frame) => ({ name: frameName(frame.number), caption: this.caption(frame) })),
    };
  }

  private get isExact(): boolean {
    return this.limits.minPsnr === undefined && this.limits.minSsim === undefined;
  }

  private fails({ psnr, ssim }: Measured): boolean {
    const { minPsnr = -Infinity, minSsim = -Infinity } = this.limits;
    return this.isExact ? psnr !== Infinity : !(psnr >= minPsnr && ssim >= minSsim);
  }

  private referenceOf({ number }: RecordedFrame): string {
    return path.join(this.folders.expected, frameName(number));
  }

  private async reference(frame: RecordedFrame): Promise<Picture> {
    return decodePng(await readFile(this.referenceOf(frame)));
  }

  private async measure(frame: RecordedFrame): Promise<Measured | Resized | Unusable> {
    const expected = await this.reference(frame).catch((error: unknown) => ({ error }));
    if ('error' in expected) return { ...frame, ...expected };
    const actual = frame.plain
      ? this.readPlain(frame.number, frame.plain)
      : await readRecordedFrame(this.folders.actual, frame);
    if (sizeOf(expected) === sizeOf(actual)) return { ...frame, ...measurePictures(expected, actual) };
    return { ...frame, sizes: `${sizeOf(actual)}, but its reference is ${sizeOf(expected)}` };
  }

  /** Valid until the next call. New memory for each frame would cost more than measuring it. */
  private readPlain(number: number, shape: Omit<Picture, 'bytes'>): Picture {
    const file = plainFile(this.folders.actual, number);
    const size = shape.stride * shape.height;
    if (this.scratch.length !== size) this.scratch = new Uint8Array(size);
    const descriptor = openSync(file, 'r');
    try {
      if (readSync(descriptor, this.scratch) < size) throw new Error(`${file} is cut short.`);
    } finally {
      closeSync(descriptor);
    }
    return { ...shape, bytes: this.scratch };
  }

  private caption(frame: Measured | Resized): string {
    if ('sizes' in frame) return `${placeOf(frame)}: ${frame.sizes}`;
    const { minPsnr = -Infinity, minSsim = -Infinity } = this.limits;
    const measures = [
      this.isExact && `not identical, ${measureText('PSNR', frame.psnr)}`,
      frame.psnr < minPsnr && measureText('PSNR', frame.psnr, minPsnr),
      frame.ssim < minSsim && measureText('SSIM', frame.ssim, minSsim),
    ];
    return `${placeOf(frame)}: ${measures.filter(Boolean).join(', and ')}`;
  }

  private async finding(first: Measured, failing: number, total: number): Promise<MediaFinding> {
    const expected = await this.reference(first);
    const { x, y, hasNoiseOutside } = differenceArea(
      expected,
      await readRecordedFrame(this.folders.actual, first),
    );
    const parts = [
      this.caption(first),
      `${failing} of ${total} ${total === 1 ? 'frame' : 'frames'} ${failing === 1 ? 'fails' : 'fail'}`,
      `the difference lies ${hasNoiseOutside ? 'mostly ' : ''}in x ${x.join('-')}, y ${y.join('-')}`,
    ];
    return { kind: 'picture', message: parts.join('; ') };
  }
}

export function compareFrames(
  frames: readonly RecordedFrame[],
  folders: MediaFolders,
  limits: MediaLimits,
): Promise<MediaComparison> {
  return new FrameComparison(folders, limits).run(frames);
}
