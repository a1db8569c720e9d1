// Data to GstStructure text that both our parser and GStreamer's read back.
import { unprotect } from './protected-text.js';
import { inferType } from './scalar-types.js';
import type { Scalar, Structure, Value } from './structure.js';

const brackets = { list: '{}', array: '<>', range: '[]' } as const;

export function quote(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replace(/[^ -\uffff]/g, (control) => `\\${control.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return `"${escaped}"`;
}

function writeScalar({ type, text: protectedText }: Scalar): string {
  const text = unprotect(protectedText);
  const cast = inferType(text) === type ? '' : `(${type})`;
  return cast + (/^[\w+/:.-]+$/.test(text) ? text : quote(text));
}

export function writeValue(value: Value): string {
  switch (value.kind) {
    case 'scalar':
      return writeScalar(value);
    case 'structure':
      return `[${writeStructures(value.structures)}]`;
    case 'caps':
      return `(GstCaps)[${writeStructures(value.structures)}]`;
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
