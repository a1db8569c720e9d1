// What each file of a suite holds, which decides the tests that it gets.
import type { Description } from '../../expectations/media-info/description.js';
import { readDescription } from '../../expectations/media-info/read-description.js';
import { discard, temporaryFile } from '../../expectations/temporary-files.js';
import { InputError } from '../../support/input-error.js';
import { execute, type ExecutionOptions } from '../execute.js';
import { mediaCheckTool } from './suite-test.js';
import type { Suite } from './load-suite.js';
import type { SuiteMedia } from './suite-media.js';

export interface SurveyOptions extends ExecutionOptions {
  readonly logsDir: string;
  readonly jobs: number;
  /** The stored descriptions are about to be replaced, so they are not to be believed. */
  readonly isRewriting: boolean;
}

export interface SurveyedMedia extends SuiteMedia {
  /** Undefined for a file that cannot be read. Its media check says why. */
  readonly description: Description | undefined;
  readonly isStored: boolean;
}

function readIfSound(file: string): Description | undefined {
  try {
    const description = { ...readDescription({ file }), lines: [] };
    // A large suite would not fit in memory with all of its frames.
    return { ...description, streams: description.streams.map((stream) => ({ ...stream, frames: [] })) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function survey(media: SuiteMedia, suite: Suite, options: SurveyOptions): Promise<SurveyedMedia> {
  const stored = options.isRewriting ? undefined : readIfSound(media.descriptionFile);
  if (stored) return { ...media, description: stored, isStored: true };
  const file = temporaryFile(options.logsDir);
  const test = {
    tool: mediaCheckTool,
    args: [media.file, '--output-file', file],
    configs: suite.configs?.join('\n'),
  };
  await execute(test, options, () => ({ outcome: 'passed', messages: [] }));
  const description = readIfSound(file);
  discard(file);
  return { ...media, description, isStored: false };
}

/** A file with no stored description is looked at, so that a suite has the same tests before its first run as after. */
export async function surveyMedia(suite: Suite, options: SurveyOptions): Promise<SurveyedMedia[]> {
  const surveyed: SurveyedMedia[] = [];
  const waiting = suite.media.entries();
  const work = async (): Promise<void> => {
    for (const [index, media] of waiting) surveyed[index] = await survey(media, suite, options);
  };
  await Promise.all(Array.from({ length: Math.min(options.jobs, suite.media.length) }, work));
  return surveyed;
}
