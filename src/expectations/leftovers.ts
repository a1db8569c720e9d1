// Expectations that a test has stopped checking.
import path from 'node:path';
import { displayPath } from '../support/display-path.js';
import type { Message } from '../support/message.js';
import { isExpectationName } from './locations.js';
import { namesIn } from './temporary-files.js';

export function expectationsIn(folder: string): string[] {
  return namesIn(folder)
    .filter(isExpectationName)
    .map((name) => path.join(folder, name));
}

export function unusedExpectations(folder: string, used: readonly string[]): string[] {
  return expectationsIn(folder).filter((file) => !used.includes(file));
}

/** For a folder that belongs to one test. */
export function leftoverWarnings(folder: string, used: readonly string[]): Message[] {
  return unusedExpectations(folder, used).map((file) => ({
    level: 'warning',
    text: `This test no longer checks ${displayPath(file)}: it has no flow for it. Restore the flow, or delete that file.`,
  }));
}
