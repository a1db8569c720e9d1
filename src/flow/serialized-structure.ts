// Splits GStreamer's own printing of a structure into fields, leaving each value's spelling alone.
import type { SerializedStructure } from './records.js';

/** Splits at each `, ` that is outside quotes and brackets. */
export function splitAtCommas(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '\\') index++;
    else if (character === '"') quoted = !quoted;
    else if (quoted) continue;
    else if ('([{<'.includes(character)) depth++;
    else if (')]}>'.includes(character)) depth--;
    else if (character === ',' && depth === 0 && text[index + 1] === ' ') {
      parts.push(text.slice(start, index));
      start = index + 2;
    }
  }
  return [...parts, text.slice(start)];
}

export function splitStructure(text: string): SerializedStructure {
  const [name = '', ...fields] = splitAtCommas(text.endsWith(';') ? text.slice(0, -1) : text);
  return {
    name,
    fields: fields.map((field) => {
      const equals = field.indexOf('=');
      return equals < 0 ? [field, ''] : [field.slice(0, equals), field.slice(equals + 1)];
    }),
  };
}

export function joinStructure({ name, fields }: SerializedStructure): string {
  return `${[name, ...fields.map(([field, value]) => `${field}=${value}`)].join(', ')};`;
}

/** The value of a field without its cast: `64` for `width=(int)64`. */
export function plainField(structure: SerializedStructure | undefined, name: string): string | undefined {
  return structure?.fields.find(([field]) => field === name)?.[1].replace(/^\(\w+\)/, '');
}
