// The `args` of a test: gst-validate's command line, which is mostly the pipeline.
import { asItems, asText, invalidValue } from '../../syntax/field-values.js';
import { InputError } from '../../support/input-error.js';
import { unprotect, unprotectForLaunch } from '../../syntax/protected-text.js';
import type { Field } from '../../syntax/structure.js';

export interface TestArguments {
  readonly pipeline: string;
  readonly scenario?: string;
  readonly configs?: string;
}

/** One argument is a whole description. Among several, a space inside one belongs to its value. */
export function joinPipeline(words: readonly string[]): string {
  const escapeSpaces = (word: string): string =>
    word.replace(/"(?:\\.|[^"\\])*"|\\.| /g, (part) => (part === ' ' ? '\\ ' : part));
  return (words.length === 1 ? words : words.map(escapeSpaces)).join(' ');
}

export function readArguments(field: Field): TestArguments {
  const items = asItems(field);
  const words: string[] = [];
  const options: Partial<Record<string, string>> = {};
  for (let item; (item = items.shift());) {
    if (item.value.kind !== 'scalar') throw invalidValue(item, 'quoted strings');
    const [, option, value] = /^(--?[a-z][\w-]*)(?:=(.*))?$/s.exec(item.value.text) ?? [];
    if (option === undefined) words.push(item.value.text);
    else if (['--set-scenario', '--set-configs', '--verbosity', '-v'].includes(option))
      options[option] = unprotect(value ?? asText(items.shift() ?? item));
    else if (option !== '-m' && option !== '--use-fakesinks') {
      throw new InputError(
        `validateflow does not support ${option} in args. Remove it, or run this test with gst-validate.`,
        item.location,
      );
    }
  }
  if (words.join('').trim() === '')
    throw new InputError(
      'args holds no pipeline. Write args = { "videotestsrc num-buffers=3 ! fakesink" }.',
      field.location,
    );
  return {
    pipeline: unprotectForLaunch(joinPipeline(words)),
    scenario: options['--set-scenario'],
    configs: options['--set-configs'],
  };
}
