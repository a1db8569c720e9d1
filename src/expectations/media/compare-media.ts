// Compares the media beside a recorded log with those beside its expectation.
import path from 'node:path';
import { compareFrames } from '../../content/compare-frames.js';
import { compareSound } from '../../content/compare-sound.js';
import { frameName, isMediaName, mediaFolder, readIndex, soundName } from '../../content/media-files.js';
import type { MediaComparison, MediaFinding, MediaReport } from '../../content/media-report.js';
import { readClosingLine, type ClosingLine } from '../../flow/closing-lines.js';
import type { FlowOptions } from '../../flow/options.js';
import { displayPath } from '../../support/display-path.js';
import type { Explanation, Finding } from '../explanation.js';
import { logLines } from '../log-lines.js';
import { namesIn } from '../temporary-files.js';
import { referencesOf } from './media-store.js';

interface MediaLine extends ClosingLine {
  readonly text: string;
  readonly line: number;
}

export function mediaLineOf(file: string): MediaLine | undefined {
  let line = 0;
  for (const text of logLines({ file })) {
    line++;
    if (text.startsWith('reference-media: ')) return { ...readClosingLine(text)!, text, line };
  }
  return undefined;
}

function surplusFiles(folder: string, used: ReadonlySet<string>): MediaFinding[] {
  const [first, ...rest] = namesIn(folder).filter((name) => isMediaName(name) && !used.has(name));
  if (first === undefined) return [];
  const more = rest.length > 0 ? ` and ${rest.length} more` : '';
  const message = `this run has nothing for the reference ${displayPath(path.join(folder, first))}${more}`;
  return [{ kind: 'reference-unused', message }];
}

/** Frames that only one side has are left to the logs, whose closing lines count them. */
async function compareFiles(
  folders: { expected: string; actual: string },
  [stored, recorded]: readonly [MediaLine['fields'], MediaLine['fields']],
  options: FlowOptions,
): Promise<MediaComparison> {
  const { frames, soundStarts } = readIndex(folders.actual);
  const isStored = (number: number): boolean =>
    number < Number(stored.frames ?? 0) && number % Number(stored.every ?? 1) === 0;
  const sounds = 'samples' in stored ? soundStarts : [];
  const parts = [
    await compareFrames(
      frames.filter(({ number }) => isStored(number)),
      folders,
      options,
    ),
    ...sounds.map((time, index) => compareSound(soundName(index + 1), time, folders, options.minSnr)),
  ];
  const names = [
    ...frames.map(({ number }) => frameName(number)),
    ...sounds.map((_, index) => soundName(index + 1)),
  ];
  const countsAgree = stored.frames === recorded.frames && stored.every === recorded.every;
  return {
    findings: [
      ...parts.flatMap(({ findings }) => findings),
      ...(countsAgree ? surplusFiles(folders.expected, new Set(names)) : []),
    ],
    measures: parts.flatMap(({ measures }) => measures),
    examples: parts.flatMap(({ examples }) => examples),
  };
}

/** Where the logs match, the explanation has no diff, and points at the line that stands for the media. */
export function withFindings(
  ofLogs: Explanation | undefined,
  findings: readonly Finding[],
  firstDifference: Explanation['firstDifference'] = { line: findings[0]!.line, expected: null, actual: null },
): Explanation {
  return { firstDifference, diff: '', diffIsCut: false, ...ofLogs, findings };
}

/** Findings such as "content differs", which are dropped when comparing the media gives a more exact one. */
const toldByMedia = ['content', 'stream-content', 'media-content'];

/** Adds what the media show to `ofLogs`, which says how the two logs differ, if they do. */
export async function compareMedia(
  expectationFile: string,
  recordingFile: string,
  options: FlowOptions,
  ofLogs: Explanation | undefined,
): Promise<{ explanation?: Explanation; media?: MediaReport }> {
  const [stored, recorded] = [mediaLineOf(expectationFile), mediaLineOf(recordingFile)];
  if (!stored || !recorded) return { explanation: ofLogs };
  const folders = { expected: referencesOf(expectationFile), actual: mediaFolder(recordingFile) };
  const { findings, ...media } = await compareFiles(folders, [stored.fields, recorded.fields], options);
  if (findings.length === 0) return { explanation: ofLogs, media };
  const { line } = stored;
  const has = (...kinds: string[]): boolean => findings.some(({ kind }) => kinds.includes(kind));
  const told = [
    ...(has('picture', 'picture-size', 'sound', 'sound-format') ? toldByMedia : []),
    ...(has('sound-length') ? ['sample-count'] : []),
  ];
  const all = [
    ...findings.map((finding) => ({ ...finding, line })),
    ...(ofLogs?.findings.filter(({ kind }) => !told.includes(kind)) ?? []),
  ];
  return {
    explanation: withFindings(ofLogs, all, { line, expected: stored.text, actual: recorded.text }),
    media,
  };
}
