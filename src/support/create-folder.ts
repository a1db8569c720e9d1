import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { errorCode, fileError } from './file-error.js';

/** Node's recursive mkdir reports a full or read-only disk as ENOENT. A plain one gives the cause. */
function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const parent = path.dirname(folder);
    if (errorCode(error) !== 'ENOENT' || parent === folder) throw error;
    makeFolder(parent);
    mkdirSync(folder);
  }
}

export function createFolder(folder: string): void {
  try {
    makeFolder(folder);
  } catch (error) {
    throw fileError('create the folder', folder, error);
  }
}
