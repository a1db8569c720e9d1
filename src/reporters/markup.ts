// XML and HTML in which a value is text unless it was itself made by `markup`.
import { terminalText } from '../expectations/terminal-text.js';

export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function render(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (part === false || part === undefined) return '';
  if (typeof part === 'object') return part.map(render).join('');
  return terminalText(String(part)).replace(/[&<>"]/g, (character) => entities[character]!);
}

/** A template tag that escapes its values. Put attribute values in double quotes. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((text, index) => text + render(parts[index])).join(''));
}
