// A pipeline in gst-launch's syntax, as gst-validate-1.0 runs it.
import { launchPipeline } from '../../gst/launch.js';
import { InputError } from '../../support/input-error.js';
import { unprotectForLaunch } from '../../syntax/protected-text.js';
import { readArguments, scenarioOptions } from '../arguments.js';
import type { TestKind } from '../kind.js';
import { playDescribed } from './expected-buffers.js';
import { unpinnedSources } from './unpinned-sources.js';

const knownOptions = {
  ...scenarioOptions,
  'set-media-info': { type: 'string' },
  verbosity: { type: 'string', alias: 'v' },
  'use-fakesinks': { type: 'boolean', alias: 'm' },
} as const;

/** One argument is a whole description. Among several, a space inside one belongs to its value. */
export function joinPipeline(words: readonly string[]): string {
  const escapeSpaces = (word: string): string =>
    word.replace(/"(?:\\.|[^"\\])*"|\\.| /g, (part) => (part === ' ' ? '\\ ' : part));
  return (words.length === 1 ? words : words.map(escapeSpaces)).join(' ');
}

export const pipelineKind: TestKind<{ description: string; mediaInfo: string | undefined }, void> = {
  tool: 'gst-validate',
  read({ args, location }) {
    const { words, options } = readArguments(args, knownOptions);
    const example = 'args = { "videotestsrc num-buffers=3 ! fakesink name=sink" }';
    if (args.length === 0)
      throw new InputError(`This test names no pipeline. Start it with: meta, ${example}`, location);
    if (words.join('').trim() === '')
      throw new InputError(`args holds no pipeline. Write ${example}.`, location);
    return {
      setup: { description: unprotectForLaunch(joinPipeline(words)), mediaInfo: options['set-media-info'] },
      scenario: options['set-scenario'],
      configs: options['set-configs'],
    };
  },
  inspect: ({ description }, flows) => unpinnedSources(description, flows),
  async run({ description, mediaInfo }, test) {
    test.setActivity('building the pipeline');
    const pipeline = await launchPipeline(description);
    await (mediaInfo === undefined ? test.play(pipeline) : playDescribed(pipeline, mediaInfo, test));
  },
};
