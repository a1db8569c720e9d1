// Splits the `args` of a test into options and other words.
import { InputError } from '../support/input-error.js';
import { nearestName } from '../support/nearest-name.js';
import { invalidValue } from '../syntax/field-values.js';
import { unprotect } from '../syntax/protected-text.js';
import type { Field } from '../syntax/structure.js';

export interface ArgumentOption {
  readonly alias?: string;
  /** A `string` takes a value, after `=` or as the next word. */
  readonly type: 'string' | 'boolean';
}

export type OptionValues<Options extends Record<string, ArgumentOption>> = {
  readonly [Name in keyof Options]?: Options[Name]['type'] extends 'string' ? string : true;
};

/** Those of every tool that plays a pipeline. */
export const scenarioOptions = {
  'set-scenario': { type: 'string' },
  'set-configs': { type: 'string' },
} as const;

export function wordOf(item: Field): string {
  if (item.value.kind !== 'scalar') throw invalidValue(item, 'quoted strings');
  return item.value.text;
}

/** Paths in `words` are still protected, since how to restore them depends on where they go. */
export function readArguments<Options extends Record<string, ArgumentOption>>(
  args: readonly Field[],
  known: Options,
  restore: (value: string, option: keyof Options) => string = unprotect,
): { words: string[]; options: OptionValues<Options> } {
  const items = [...args];
  const words: string[] = [];
  const options: Record<string, string | true> = {};
  for (let item; (item = items.shift());) {
    const [, flag, attached] = /^(--?[a-z][\w-]*)(?:=(.*))?$/s.exec(wordOf(item)) ?? [];
    if (flag === undefined) {
      words.push(wordOf(item));
      continue;
    }
    const [name, option] =
      Object.entries(known).find(
        ([long, { alias }]) => flag === `--${long}` || flag === `-${alias ?? '-'}`,
      ) ?? [];
    if (name === undefined || !option) {
      const meant = nearestName(flag.replace(/^-+/, ''), Object.keys(known));
      const fix = meant ? `Did you mean --${meant}?` : 'Remove it, or run this test with gst-validate.';
      throw new InputError(`validateflow does not support ${flag} in args. ${fix}`, item.location);
    }
    if (option.type === 'boolean') options[name] = true;
    else if (attached === undefined && items.length === 0)
      throw new InputError(`${flag} needs a value. Put one after it.`, item.location);
    else options[name] = restore(attached ?? wordOf(items.shift()!), name);
  }
  return { words, options: options as OptionValues<Options> };
}
