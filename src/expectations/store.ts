// The only code that writes an expectation.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import path from 'node:path';
import { createFolder } from '../support/create-folder.js';
import { fileError } from '../support/file-error.js';
import { commitMedia, hasMedia, removeMedia, stageMedia } from './media/media-store.js';
import { discard, temporaryFile } from './temporary-files.js';

export interface Replacement {
  /** Its folder of media goes with it. */
  readonly log: string;
  readonly expectationFile: string;
  /** Deletes the expectation instead: that of a variant which no longer differs from the base. */
  readonly removesVariant?: boolean;
}

function copyToDisk(source: string, target: string, mode?: number): void {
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
 *
 * Libraries such as write-file-atomic do not fit. They rename each file as soon as it is written, know no folder of
 * media, and take the content from memory, where a log of 2 GiB has no room.
 */
export function storeExpectations(replacements: readonly Replacement[]): void {
  const staged: { copy: string; target: string; withMedia: boolean }[] = [];
  let target = '';
  try {
    for (const { log, expectationFile } of replacements.filter(({ removesVariant }) => !removesVariant)) {
      target = expectationFile;
      const existing = statSync(target, { throwIfNoEntry: false });
      // Its rename would fail only after others had been made.
      if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
      // An expectation may be a link to one that several tests share.
      if (existing) target = realpathSync(target);
      createFolder(path.dirname(target));
      const copy = temporaryFile(path.dirname(target));
      const withMedia = hasMedia(log);
      staged.push({ copy, target, withMedia });
      copyToDisk(log, withMedia ? stageMedia(log, copy, target, copyToDisk) : copy, existing?.mode);
    }
    for (const file of staged) {
      target = file.target;
      if (file.withMedia) commitMedia(file.copy);
      else {
        renameSync(file.copy, target);
        removeMedia(target);
      }
    }
    for (const { expectationFile } of replacements.filter(({ removesVariant }) => removesVariant)) {
      rmSync((target = expectationFile), { force: true });
      removeMedia(target);
    }
  } catch (error) {
    for (const { copy } of staged) discard(copy);
    throw fileError('write the expectation', target, error);
  }
}
