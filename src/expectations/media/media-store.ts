// Replaces a log and its folder of reference media together. No system call does that, so the new set is first
// made whole under a temporary name and then marked as ready, by one rename. A kill before that leaves the old set.
// After it come three more renames; a kill among those is made good by the next run, before it reads anything.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync } from 'node:fs';
import path from 'node:path';
import { isMediaName, mediaFolder } from '../../content/media-files.js';
import { fileError } from '../../support/file-error.js';
import { InputError } from '../../support/input-error.js';
import { discard, isAbandoned, namesIn, temporaryFile } from '../temporary-files.js';

const readyEnding = '.ready';
const readyName = (folder: string): string => temporaryFile(folder).replace(/\.tmp$/, readyEnding);

/** An expectation may be a link to one that several tests share. Its media lie beside the real file. */
export function referencesOf(expectationFile: string): string {
  const isLink = existsSync(expectationFile) && lstatSync(expectationFile).isSymbolicLink();
  return mediaFolder(isLink ? realpathSync(expectationFile) : expectationFile);
}

export function hasMedia(logFile: string): boolean {
  return existsSync(mediaFolder(logFile));
}

/** Copies a log and its media into the new folder `staging`. */
export function stageMedia(
  logFile: string,
  staging: string,
  target: string,
  copy: (source: string, target: string) => void,
): string {
  const source = mediaFolder(logFile);
  const stagedLog = path.join(staging, 'new', path.basename(target));
  mkdirSync(mediaFolder(stagedLog), { recursive: true });
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    // The logs folder may have come from another machine.
    if (!entry.isFile() || !isMediaName(entry.name) || lstatSync(source).isSymbolicLink())
      throw new InputError(
        `${path.join(source, entry.name)} is not a picture or a sound of a finished run. Run the test again.`,
      );
    copy(path.join(source, entry.name), path.join(mediaFolder(stagedLog), entry.name));
  }
  return stagedLog;
}

/** Each step can be repeated, so this also finishes what another process began. */
function moveIntoPlace(ready: string): void {
  const [folder, fresh] = [path.dirname(ready), path.join(ready, 'new')];
  const name = namesIn(fresh).find((entry) => !entry.endsWith('.media'));
  if (name !== undefined) {
    const [log, target] = [path.join(fresh, name), path.join(folder, name)];
    if (hasMedia(log)) {
      if (hasMedia(target)) renameSync(mediaFolder(target), temporaryFile(ready));
      renameSync(mediaFolder(log), mediaFolder(target));
    }
    renameSync(log, target);
  }
  discard(ready);
}

export function commitMedia(staging: string): void {
  const ready = readyName(path.dirname(staging));
  renameSync(staging, ready);
  moveIntoPlace(ready);
}

/** For an expectation that has just been replaced by a log without media. */
export function removeMedia(expectationFile: string): void {
  if (!hasMedia(expectationFile)) return;
  const removed = temporaryFile(path.dirname(expectationFile));
  renameSync(mediaFolder(expectationFile), removed);
  discard(removed);
}

export function finishInterruptedStores(folder: string): void {
  for (const name of namesIn(folder).filter((entry) => entry.endsWith(readyEnding) && isAbandoned(entry))) {
    try {
      commitMedia(path.join(folder, name));
    } catch (error) {
      if (existsSync(path.join(folder, name)))
        throw fileError('finish storing the reference media in', folder, error);
    }
  }
}
