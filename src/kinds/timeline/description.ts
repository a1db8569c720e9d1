// A timeline description such as `+clip a.mp4 duration=1.0`. libges gives it its meaning: this only quotes its words.
import { InputError, type Location } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';

/** A command such as `+clip` with the word after it, or a property such as `duration` with its value. */
export type Term = readonly [name: string, value: string];

const commands = ['+clip', '+test-clip', '+title', '+effect', '+track', '+keyframes'];

const isCommand = (word: string): boolean => word.startsWith('+') || word.startsWith('set-');

export function readTerms(words: readonly string[], location: Location | undefined): Term[] {
  const refuse = (text: string): never => {
    throw new InputError(text, location);
  };
  const [rest, terms] = [[...words], [] as Term[]];
  for (let word; (word = rest.shift()) !== undefined;) {
    const [, name, value = ''] = /^([\w.:-]+)=(.*)$/s.exec(word) ?? [];
    // libges would pass over a command that it does not know.
    if (word.startsWith('+') && !commands.includes(word))
      refuse(`A timeline has no command ${word}. ${suggestName(word, commands)}`);
    if (isCommand(word))
      terms.push([word, rest.shift() ?? refuse(`${word} needs a value. Put one after it.`)]);
    else if (terms.length === 0)
      refuse(`A timeline starts with a command, not with "${word}". Write it as in: +clip FILE duration=1.0`);
    else
      terms.push([
        name ?? refuse(`"${word}" is neither a command nor a property. Write a property as in duration=1.0.`),
        value,
      ]);
  }
  return terms;
}

/** In octal, since libges takes a string that ends in an escaped backslash for one that goes on. */
const quote = (text: string): string => `"${text.replaceAll('\\', '\\134').replaceAll('"', '\\042')}"`;

function written([name, value]: Term): string {
  if (isCommand(name)) return `${name} ${quote(value)}`;
  // A keyframe, as in `0.5=1`. GES 1.22 takes its value only with a type.
  const isKeyframe = /^[\d.]+$/.test(name) && /^-?[\d.]+$/.test(value);
  return `${name}=${isKeyframe ? `(double)${value}` : quote(value)}`;
}

export function descriptionUri(terms: readonly Term[]): string {
  return `ges: ${terms.map(written).join(' ')}`.replace(/[%?#]/g, encodeURIComponent);
}
