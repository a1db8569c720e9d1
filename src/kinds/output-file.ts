// A file that a test produces. It is written under a temporary name, and gets its own only once it is whole.
import { renameSync } from 'node:fs';
import path from 'node:path';
import { clearAbandonedFiles, discard, temporaryFile } from '../expectations/temporary-files.js';
import { fileError } from '../support/file-error.js';

export interface OutputFile {
  readonly file: string;
  readonly temporary: string;
}

/** For `read`. */
export function planOutput(file: string): OutputFile {
  const absolute = path.resolve(file);
  return { file: absolute, temporary: temporaryFile(path.dirname(absolute)) };
}

/** For `conclude`. An older file of that name stays as it is, unless the new one is whole. */
export function settleOutput({ file, temporary }: OutputFile, isWhole: boolean): void {
  try {
    if (isWhole) renameSync(temporary, file);
  } catch (error) {
    throw fileError('write', file, error);
  } finally {
    discard(temporary);
    clearAbandonedFiles(path.dirname(file));
  }
}
