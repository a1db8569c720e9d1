// Turns the words of a timeline description into the `ges:` URI that libges reads. This only quotes them.
import { InputError, type Location } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';

const commands = ['+clip', '+test-clip', '+title', '+effect', '+track', '+keyframes'];

const isCommand = (word: string): boolean => word.startsWith('+') || word.startsWith('set-');
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** Each command is followed by one word of any form, and then by `name=value` words. */
export function quoteDescription(words: readonly string[], location: Location | undefined): string[] {
  const refuse = (text: string): never => {
    throw new InputError(text, location);
  };
  const quoted: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (isCommand(word)) {
      // libges would pass over a command that it does not know.
      if (word.startsWith('+') && !commands.includes(word))
        refuse(`A timeline has no command ${word}. ${suggestName(word, commands)}`);
      quoted.push(word, quote(words[++index] ?? refuse(`${word} needs a value. Put one after it.`)));
      continue;
    }
    const [, name, value] = /^([\w.:-]+)=(.*)$/s.exec(word) ?? [];
    if (index === 0)
      refuse(`A timeline starts with a command, not with "${word}". Write it as in: +clip FILE duration=1.0`);
    if (value === undefined)
      refuse(`"${word}" is neither a command nor a property. Write a property as in duration=1.0.`);
    quoted.push(`${name}=${quote(value!)}`);
  }
  return quoted;
}

export function descriptionUri(quoted: readonly string[]): string {
  return `ges: ${quoted.join(' ')}`.replace(/[%?#]/g, encodeURIComponent);
}
