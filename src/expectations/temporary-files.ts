// Files are written under a temporary name and then renamed, so that no reader sees half of one.
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from '../support/file-error.js';

const temporaryName = /^\.validateflow-(\d+)-\w+\.tmp$/;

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

/** Removes a file that nothing depends on. A failure to do so must not replace a test's outcome. */
export function discard(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // The next run tries again.
  }
}

/** Removes what killed processes left in `folder`. */
export function clearAbandonedFiles(folder: string): void {
  for (const name of namesIn(folder)) {
    const owner = temporaryName.exec(name)?.[1];
    if (owner !== undefined && !isRunning(Number(owner))) discard(path.join(folder, name));
  }
}
