// Files are written under a temporary name and then renamed, so that no reader sees half of one.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { mediaFolder } from '../content/media-files.js';
import { errorCode } from '../support/file-error.js';

const temporaryName = /^\.validateflow-(\d+)-\w+\./;

/** A new name in `folder`. It carries the process that will rename or remove the file. */
export function temporaryFile(folder: string, owner: number = process.pid): string {
  return path.join(folder, `.validateflow-${owner}-${Math.random().toString(36).slice(2)}.tmp`);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** The names in a folder; none if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Removes a file that nothing depends on, and the media beside it. A failure to do so must not replace a test's outcome. */
export function discard(file: string): void {
  try {
    rmSync(file, { force: true, recursive: temporaryName.test(path.basename(file)) });
    rmSync(mediaFolder(file), { force: true, recursive: true });
  } catch {
    // The next run tries again.
  }
}

/** Whether this is the name of a temporary file whose process is gone. */
export function isAbandoned(name: string): boolean {
  const owner = temporaryName.exec(name)?.[1];
  return owner !== undefined && !isRunning(Number(owner));
}

/** Removes what killed processes left in `folder`. */
export function clearAbandonedFiles(folder: string): void {
  for (const name of namesIn(folder)) {
    if (/\.tmp(\.media)?$/.test(name) && isAbandoned(name)) discard(path.join(folder, name));
  }
}

/** For a file that only makes later runs faster, so that a failure to write it does not matter. */
export function writeToCache(file: string, content: () => string | Buffer): void {
  const folder = path.dirname(file);
  const temporary = temporaryFile(folder);
  try {
    mkdirSync(folder, { recursive: true });
    clearAbandonedFiles(folder);
    writeFileSync(temporary, content());
    renameSync(temporary, file);
  } catch {
    discard(temporary);
  }
}
