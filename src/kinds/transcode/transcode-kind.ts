// Converts a media file with `encodebin`, as gst-validate-transcoding-1.0 does, and checks what came of it.
import { statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { exampleProfile, parseProfile } from '../../gst/parse-profile.js';
import { createFolder } from '../../support/create-folder.js';
import { displayPath } from '../../support/display-path.js';
import { fileError } from '../../support/file-error.js';
import { InputError } from '../../support/input-error.js';
import { unprotect } from '../../syntax/protected-text.js';
import { readArguments, scenarioOptions } from '../arguments.js';
import { fetchOutput, pathOnHost } from '../device-files.js';
import type { RunningTest, TestKind } from '../kind.js';
import { checkMediaFile, discoverMedia, mediaAt, type Media } from '../media-input.js';
import { planMediaOutput } from '../media-output.js';
import { settleOutput, type OutputFile } from '../output-file.js';
import { checkOutput } from './check-output.js';
import { readBack } from './read-back.js';
import { setRestriction } from './set-restriction.js';
import { Transcoder } from './transcoder.js';

const knownOptions = {
  ...scenarioOptions,
  'output-format': { type: 'string', alias: 'o' },
  'force-reencoding': { type: 'boolean', alias: 'r' },
  'no-force-reencoding': { type: 'boolean' },
  'eos-on-shutdown': { type: 'boolean', alias: 'e' },
} as const;

interface Setup {
  readonly input: Media;
  readonly output: OutputFile;
  readonly profile: string;
  readonly forcesReencoding: boolean;
}

/** Fails now, and in clear words, where the output cannot be written. */
function createOutput({ file, temporary }: OutputFile): void {
  createFolder(path.dirname(file));
  try {
    writeFileSync(temporary, '');
  } catch (error) {
    throw fileError('write', displayPath(file), error);
  }
}

/** True if the output is whole. */
async function transcode(
  { input, output, forcesReencoding, ...setup }: Setup,
  test: RunningTest,
): Promise<boolean> {
  const name = displayPath(output.file);
  test.setActivity('building the pipeline');
  const profile = await parseProfile(setup.profile);
  checkMediaFile(input, test);
  createOutput(output);
  const transcoder = await Transcoder.run(
    { input, outputFile: pathOnHost(output), profile, forcesReencoding },
    test,
  );
  // The input is looked at only now, so that the elements of the transcode get the first names, such as vp8dec0.
  if (
    transcoder.streams.length === 0 &&
    input.file &&
    statSync(input.file, { throwIfNoEntry: false })?.isFile()
  )
    await discoverMedia(input, test);
  if (transcoder.state === 'writing' && !test.issues.all.some(({ level }) => level === 'critical'))
    throw new InputError(
      `The scenario stopped the pipeline before ${name} was whole. End it with stop or eos.`,
    );
  if (transcoder.state !== 'whole') return false;
  fetchOutput(output);
  if (statSync(output.temporary).size === 0) {
    test.issues.report('file-checking::size-incorrect', {
      detectedOn: name,
      details: 'The output is empty.',
    });
    return false;
  }
  test.setActivity('reading the output back');
  const faults = checkOutput(profile, transcoder, await readBack(pathOnHost(output), name));
  for (const id of new Set(faults.map((fault) => fault.id))) {
    const details = faults.flatMap((fault) => (fault.id === id ? fault.details : [])).join('\n');
    test.issues.report(id, { detectedOn: name, details });
  }
  return true;
}

export const transcodeKind: TestKind<Setup, boolean> = {
  tool: 'gst-validate-transcoding',
  actions: [setRestriction],
  checksAllPads: true,
  severityChanges: [
    { id: 'file-checking::duration-incorrect', level: 'critical' },
    { id: 'file-checking::size-incorrect', level: 'critical' },
    // Every transcode has these: encodebin ends the branch that it does not use, and a file needs no flags.
    { id: 'event::eos-without-segment', level: 'ignore' },
    ...['muxer', 'encoder', 'sink'].map(
      (elementName) => ({ id: 'buffer::missing-discont', level: 'ignore', elementName }) as const,
    ),
  ],
  read({ args, location }) {
    const { words, options } = readArguments(args, knownOptions);
    const [input, target] = words.map((word) => mediaAt(unprotect(word)));
    if (!input || !target || words.length > 2) {
      const example = `args = { "in.mp4", "out.ogv", "-o", "${exampleProfile}" }`;
      throw new InputError(`A transcode takes an input and an output, as in ${example}.`, location);
    }
    if (target.file === undefined)
      throw new InputError(`The output is read back, so it must be a file, not ${target.uri}.`, location);
    const setup = {
      input,
      output: planMediaOutput(target.file, input, location),
      profile: options['output-format'] ?? exampleProfile,
      forcesReencoding: !options['no-force-reencoding'],
    };
    return { setup, scenario: options['set-scenario'], configs: options['set-configs'] };
  },
  run: transcode,
  conclude({ output }, { result = false, isSound }) {
    settleOutput(output, result && isSound);
    if (result && isSound) return {};
    return { messages: [{ level: 'note', text: `${displayPath(output.file)} was not written.` }] };
  },
};
