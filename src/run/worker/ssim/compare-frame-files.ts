// Compares the frames that a `validatessim` config saved with its reference images.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { pictureOfSimilarity, similarityMap } from '../../../content/gaussian-ssim.js';
import { encodePngSync } from '../../../content/png.js';
import { formatTime } from '../../../flow/time.js';
import type { IssueId } from '../../../issues/issue-types.js';
import type { SsimRule } from '../../../issues/ssim-config.js';
import { createFolder } from '../../../support/create-folder.js';
import { displayPath } from '../../../support/display-path.js';
import { fileError } from '../../../support/file-error.js';
import { messageOf } from '../../../support/input-error.js';
import { frameFilesIn, readBrightness, type FrameFile } from './frame-files.js';

type Fault = readonly [id: IssueId, details: string];

/** The reference for a frame, and then the one after it if the frame lies between the two. */
function referencesFor(
  { time }: FrameFile,
  references: readonly FrameFile[],
  { framerate }: SsimRule,
): FrameFile[] {
  if (framerate) {
    // Times are rounded down to whole nanoseconds, which must not make a frame the one before.
    const number = Math.floor(((time + 1) * framerate[0]) / (framerate[1] * 1e9));
    return references.slice(number, number + 1);
  }
  const exact = references.find((reference) => reference.time === time);
  if (exact) return [exact];
  const before = references.findLastIndex((reference) => reference.time < time);
  return before < 0 || references.length === 1 ? [] : references.slice(before, before + 2);
}

function saveResult(map: Float64Array, width: number, files: readonly string[], folder: string): string {
  const [reference, frame] = files.map((file) => path.basename(file));
  const file = path.join(folder, `original_${reference}.VS.nok_${frame}.result.png`);
  try {
    createFolder(folder);
    writeFileSync(file, encodePngSync(pictureOfSimilarity(map, width)));
    return ` The dark parts of ${displayPath(file)} show where.`;
  } catch (error) {
    return ` ${fileError('write', file, error).message}`;
  }
}

async function compare(
  reference: string,
  frame: FrameFile,
  rule: SsimRule,
  isLastTry: boolean,
): Promise<Fault | undefined> {
  const subject = `the frame at ${formatTime(frame.time)} and ${displayPath(reference)}`;
  let pictures;
  try {
    pictures = [await readBrightness(reference), await readBrightness(frame.file)] as const;
  } catch (error) {
    return ['ssim::general-file-error', `Cannot compare ${subject}: ${messageOf(error)}.`];
  }
  const [expectedSize, size] = pictures.map(({ width, height }) => `${width}x${height}`);
  if (size !== expectedSize)
    return ['ssim::wrong-format', `The sizes of ${subject} differ: ${size} and ${expectedSize}.`];
  const map = similarityMap(...pictures);
  const average = map.reduce((sum, value) => sum + value) / map.length;
  const lowest = map.reduce((least, value) => Math.min(least, value));
  // Rounding leaves identical pictures a hair short of 1.
  const isBelow = (value: number, limit: number): boolean => value < limit - 1e-9;
  if (!isBelow(average, rule.minAverage) && !isBelow(lowest, rule.minLowest)) return undefined;
  const [name, value, limit] = isBelow(average, rule.minAverage)
    ? ['Average', average, rule.minAverage]
    : ['Lowest', lowest, rule.minLowest];
  const details = `${name} similarity ${value.toFixed(6)} between ${subject} is below ${limit}.`;
  if (!isLastTry)
    return [
      'ssim::image-not-similar-enough-with-theoretical-reference',
      `${details} Trying the next reference.`,
    ];
  const result =
    rule.resultDir && saveResult(map, pictures[0].width, [reference, frame.file], rule.resultDir);
  return ['ssim::image-not-similar-enough', details + (result ?? '')];
}

export async function compareFrameFiles(
  frames: readonly FrameFile[],
  referenceDir: string,
  rule: SsimRule,
  report: (...fault: Fault) => void,
): Promise<void> {
  const references = frameFilesIn(referenceDir, rule.referenceFormat);
  for (const frame of frames) {
    const candidates = referencesFor(frame, references, rule);
    if (candidates.length === 0) {
      const details = `${displayPath(referenceDir)} has no reference for the frame at ${formatTime(frame.time)}. Save references there with output-dir.`;
      report('ssim::general-file-error', details);
    }
    for (const reference of candidates) {
      const fault = await compare(reference.file, frame, rule, reference === candidates.at(-1));
      if (!fault) break;
      report(...fault);
    }
  }
}
