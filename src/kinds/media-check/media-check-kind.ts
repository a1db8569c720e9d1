// Describes a media file, as gst-validate-media-check-1.0 does. The judge compares or stores the description.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { descriptionExtension, hasFrames } from '../../expectations/media-info/description.js';
import { readDescription } from '../../expectations/media-info/read-description.js';
import { writeDescription } from '../../expectations/media-info/write-description.js';
import { safeFileName } from '../../expectations/locations.js';
import { createFolder } from '../../support/create-folder.js';
import { displayPath } from '../../support/display-path.js';
import { fileError } from '../../support/file-error.js';
import { InputError } from '../../support/input-error.js';
import { unprotect } from '../../syntax/protected-text.js';
import { readArguments } from '../arguments.js';
import type { RunningTest, TestKind } from '../kind.js';
import { mediaAt, type Media } from '../media-input.js';
import { planMediaOutput, refuseOverwriting } from '../media-output.js';
import { settleOutput, type OutputFile } from '../output-file.js';
import { describeMedia, type Method } from './describe-media.js';

const knownOptions = {
  full: { type: 'boolean', alias: 'f' },
  'skip-parsers': { type: 'boolean', alias: 's' },
  'output-file': { type: 'string', alias: 'o' },
  'expected-results': { type: 'string', alias: 'e' },
} as const;

interface Setup extends Method {
  readonly media: Media;
  readonly expected: string | undefined;
  readonly output: OutputFile | undefined;
}

/** A stored description says how it was made. One that cannot be read is left for the judge to refuse or replace. */
function methodFor({ expected, detectsFrames, skipsParsers }: Setup, test: RunningTest): Method {
  let stored;
  try {
    stored = expected !== undefined && existsSync(expected) && readDescription({ file: expected });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (!stored) return { detectsFrames, skipsParsers };
  if (detectsFrames && !hasFrames(stored) && !test.isRewriting) {
    const text = `${displayPath(expected!)} holds no frames, so none are compared. Record it again with -u.`;
    test.say({ level: 'warning', text });
  }
  return {
    detectsFrames: detectsFrames || hasFrames(stored),
    skipsParsers: skipsParsers || stored.skipsParsers,
  };
}

function write(file: string, text: string): void {
  createFolder(path.dirname(file));
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw fileError('write in', path.dirname(file), error);
  }
}

export const mediaCheckKind: TestKind<Setup, boolean> = {
  tool: 'gst-validate-media-check',
  checksAllPads: true,
  // A WAV or tagged MP3 file is read in plain blocks, which need no flags. Demuxers and parsers are still checked.
  severityChanges: ['typefind', 'decodebin', 'uridecodebin', 'fakesink'].map((factoryName) => ({
    id: 'buffer::missing-discont',
    level: 'ignore',
    factoryName,
  })),
  read({ args, location, expectationsDir }) {
    const { words, options } = readArguments(args, knownOptions);
    if (words.length !== 1)
      throw new InputError(
        'A media check takes one file or URI, as in args = { "a.mp4", "--full" }.',
        location,
      );
    const media = mediaAt(unprotect(words[0]!));
    const { 'expected-results': named, 'output-file': output } = options;
    // A test must compare with something. A command line may only describe.
    const own =
      location && path.join(expectationsDir, safeFileName(path.basename(media.name)) + descriptionExtension);
    const expected = named === undefined ? own : path.resolve(named);
    if (expected !== undefined) refuseOverwriting(media.file, expected, 'the media file', location);
    if (output !== undefined) refuseOverwriting(expected, output, 'the expected results', location);
    const setup = {
      ...{
        media,
        expected,
        detectsFrames: options.full ?? false,
        skipsParsers: options['skip-parsers'] ?? false,
      },
      output: output === undefined ? undefined : planMediaOutput(output, media, location),
    };
    return { setup, descriptionFile: expected };
  },
  async run(setup, test) {
    const description = await describeMedia(setup.media, methodFor(setup, test), test);
    if (!description) {
      if (test.issues.all.some(({ level }) => level === 'critical')) return false;
      throw new InputError(`${setup.media.name} was not read to its end. Remove the action that stops it.`);
    }
    const text = writeDescription(description);
    for (const file of [setup.output?.temporary, test.descriptionRecording]) if (file) write(file, text);
    return true;
  },
  conclude({ output }, { result = false }) {
    if (output) settleOutput(output, result);
    return result ? {} : { outcome: 'failed' };
  },
};
