// The media files of a suite: what its tests call them, and where their descriptions are.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { descriptionExtension } from '../../expectations/media-info/description.js';
import { isInside } from '../../support/display-path.js';
import { fileError } from '../../support/file-error.js';
import { InputError } from '../../support/input-error.js';

export interface SuiteMedia {
  readonly file: string;
  /** A relative path with forward slashes, the same in every checkout. */
  readonly label: string;
  readonly descriptionFile: string;
}

export interface MediaPlaces {
  /** Of the suite file. */
  readonly folder: string;
  /** Where the suite keeps what it records. */
  readonly ownFolder: string;
  readonly mediaInfoDir: string | undefined;
}

/** The files of a pattern, and the folder that the pattern starts in. */
function matchesOf(pattern: string, { folder, ownFolder }: MediaPlaces): { files: string[]; base: string } {
  const literal = path.resolve(folder, pattern);
  try {
    const stats = statSync(literal, { throwIfNoEntry: false });
    if (stats && !stats.isDirectory()) return { files: [literal], base: path.dirname(literal) };
    const [cwd, search] = stats ? [literal, '**'] : [folder, pattern];
    const files = glob
      .sync(search, { cwd, onlyFiles: false, followSymbolicLinks: false, ignore: ['**/node_modules/**'] })
      .map((file) => path.resolve(cwd, file))
      .filter(
        (file) => !/\.(media_info|scenario|suite\.[cm]?[jt]s)$/.test(file) && !isInside(ownFolder, file),
      )
      .filter((file) => !statSync(file, { throwIfNoEntry: false })?.isDirectory());
    const bases = glob.generateTasks(search).map(({ base }) => path.resolve(cwd, base));
    let base = bases[0] ?? cwd;
    while (!files.every((file) => isInside(base, file))) base = path.dirname(base);
    return { files, base };
  } catch (error) {
    throw fileError('look for media in', literal, error);
  }
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    // The system lets root write anywhere.
    return (statSync(folder).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** Beside the file, as gst-validate-launcher has it; in the suite's own folder for media that is read-only. */
function descriptionFileOf(
  file: string,
  label: string,
  { folder, ownFolder, mediaInfoDir }: MediaPlaces,
): string {
  if (mediaInfoDir !== undefined) return path.resolve(folder, mediaInfoDir, label + descriptionExtension);
  const [beside, own] = [
    file + descriptionExtension,
    path.join(ownFolder, 'media-info', label + descriptionExtension),
  ];
  return [own, beside].find((place) => existsSync(place)) ?? (isWritable(path.dirname(file)) ? beside : own);
}

/** Sorted by label. A file outside the suite's folder is labelled by its path below the start of its pattern. */
export function findMedia(patterns: readonly string[], places: MediaPlaces): SuiteMedia[] {
  const bases = new Map<string, string>();
  const leftOut = patterns.flatMap((pattern) =>
    pattern.startsWith('!') ? matchesOf(pattern.slice(1), places).files : [],
  );
  for (const pattern of patterns.filter((given) => !given.startsWith('!'))) {
    const { files, base } = matchesOf(pattern, places);
    const kept = files.filter((file) => !leftOut.includes(file));
    if (kept.length === 0)
      throw new InputError(
        `No media file matched "${pattern}". Paths start at the folder of the suite file.`,
      );
    for (const file of kept)
      if (!bases.has(file)) bases.set(file, isInside(places.folder, file) ? places.folder : base);
  }
  if (bases.size === 0 && patterns.length > 0)
    throw new InputError('media only leaves files out. Name some too.');
  const labelOf = (file: string): string => path.relative(bases.get(file)!, file).replaceAll(path.sep, '/');
  for (let clashing; (clashing = sharingLabels([...bases.keys()], labelOf)).length > 0;) {
    const outside = clashing.filter(
      (file) => !isInside(places.folder, file) && bases.get(file) !== path.parse(file).root,
    );
    if (outside.length === 0)
      throw new InputError(`${clashing.join(' and ')} would share a name. Rename one.`);
    for (const file of outside) bases.set(file, path.dirname(bases.get(file)!));
  }
  return [...bases.keys()]
    .map((file) => ({
      file,
      label: labelOf(file),
      descriptionFile: descriptionFileOf(file, labelOf(file), places),
    }))
    .sort((a, b) => (a.label < b.label ? -1 : 1));
}

function sharingLabels(files: readonly string[], labelOf: (file: string) => string): string[] {
  const owners = new Map<string, string[]>();
  for (const file of files) owners.set(labelOf(file), [...(owners.get(labelOf(file)) ?? []), file]);
  return [...owners.values()].filter((group) => group.length > 1).flat();
}
