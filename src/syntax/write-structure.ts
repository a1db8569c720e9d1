// Data to GstStructure text that both our parser and GStreamer's read back.
import { unprotect } from './protected-text.js';
import { castName, inferType } from './scalar-types.js';
import type { Scalar, Structure, Value } from './structure.js';

const brackets = { list: '{}', array: '<>', range: '[]' } as const;

const inOctal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;

export function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replace(/[^ -\uffff]/g, inOctal);
  return `"${escaped}"`;
}

function writeScalar(scalar: Scalar): string {
  const text = unprotect(scalar.text);
  // GStreamer reads "" as the int 0, and a bare NULL as no string at all.
  const needsCast = scalar.cast ?? (text === '' || inferType(text) !== scalar.type);
  const isBare = /^[\w+/:.-]+$/.test(text) && !(text === 'NULL' && scalar.location);
  return (needsCast ? `(${castName(scalar.type)})` : '') + (isBare ? text : quote(text));
}

/** GStreamer finds the end of a nested structure by counting brackets, even those inside strings. */
function writeNested(structures: readonly Structure[]): string {
  let quoted = false;
  const text = writeStructures(structures).replace(/\\.|["[\]]/g, (token) => {
    if (token === '"') quoted = !quoted;
    return quoted && (token === '[' || token === ']') ? inOctal(token) : token;
  });
  return `[${text}]`;
}

export function writeValue(value: Value): string {
  switch (value.kind) {
    case 'scalar':
      return writeScalar(value);
    case 'structure':
      return writeNested(value.structures);
    case 'caps':
      return `(GstCaps)${writeNested(value.structures)}`;
    default: {
      const [opener, closer] = brackets[value.kind];
      return `${opener}${value.items.map(writeValue).join(', ')}${closer}`;
    }
  }
}

export function writeStructure({ name, fields }: Structure): string {
  return [name, ...fields.map((field) => `${field.name}=${writeValue(field.value)}`)].join(', ');
}

export function writeStructures(structures: readonly Structure[]): string {
  return structures.map(writeStructure).join('; ');
}
