// The only code that writes an expectation.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
} from 'node:fs';
import path from 'node:path';
import { createFolder } from '../support/create-folder.js';
import { fileError } from '../support/file-error.js';
import { discard, temporaryFile } from './temporary-files.js';

export interface Replacement {
  readonly log: string;
  readonly expectationFile: string;
}

function copyToDisk(source: string, target: string, mode: number | undefined): void {
  copyFileSync(source, target);
  const descriptor = openSync(target, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  if (mode !== undefined) chmodSync(target, mode);
}

/**
 * Stores logs as expectations. All are copied beside their targets before any is renamed, so a full disk
 * changes none, and a kill leaves each either as it was or whole.
 */
export function storeExpectations(replacements: readonly Replacement[]): void {
  const staged: { copy: string; target: string }[] = [];
  let target = '';
  try {
    for (const { log, expectationFile } of replacements) {
      target = expectationFile;
      const existing = statSync(target, { throwIfNoEntry: false });
      // Its rename would fail only after others had been made.
      if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
      // An expectation may be a link to one that several tests share.
      if (existing) target = realpathSync(target);
      createFolder(path.dirname(target));
      const copy = temporaryFile(path.dirname(target));
      staged.push({ copy, target });
      copyToDisk(log, copy, existing?.mode);
    }
    for (const file of staged) renameSync(file.copy, (target = file.target));
  } catch (error) {
    for (const { copy } of staged) discard(copy);
    throw fileError('write the expectation', target, error);
  }
}
