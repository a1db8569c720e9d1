import { readFileSync, statSync } from 'node:fs';
import { fileError } from '../../support/file-error.js';
import type { LogSource } from '../log-lines.js';

/** Explaining reads a log several times. A pipe, as from `<(git show ...)`, gives its bytes only once. */
export function rereadableLog(file: string): LogSource {
  try {
    const stats = statSync(file);
    return stats.isFIFO() || stats.isSocket() ? { bytes: readFileSync(file), name: file } : { file };
  } catch (error) {
    throw fileError('read', file, error);
  }
}
