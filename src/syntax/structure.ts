// The data that GstStructure text parses to. It is plain JSON, so that it can cross to a worker.
import type { Location } from '../support/input-error.js';

export interface Scalar {
  readonly kind: 'scalar';
  /** `int`, `double`, `fraction`, `boolean` or `string`, or the type that a cast names. */
  readonly type: string;
  /** Without quotes or escapes. Paths in it may be protected: read it with `asText`. */
  readonly text: string;
  /** Set where the text named the type. Written back, so that GStreamer does not guess another. */
  readonly cast?: true;
  /** Set on quoted text, which may be parsed again as a structure. */
  readonly location?: Location;
}

export interface Collection {
  /** `{ list }`, `< array >` or `[ range ]`. */
  readonly kind: 'list' | 'array' | 'range';
  readonly items: readonly Value[];
}

export interface Nested {
  /** Caps may hold several structures. */
  readonly kind: 'structure' | 'caps';
  readonly structures: readonly Structure[];
}

export type Value = Scalar | Collection | Nested;

export interface Field {
  readonly name: string;
  readonly value: Value;
  readonly location: Location;
}

export interface Structure {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly location: Location;
}

export function stringValue(text: string): Scalar {
  return { kind: 'scalar', type: 'string', text };
}

export function numberValue(type: 'int' | 'double', value: number): Scalar {
  return { kind: 'scalar', type, text: String(value) };
}

export function isString(value: Value | undefined): value is Scalar & { type: 'string' } {
  return value?.kind === 'scalar' && value.type === 'string';
}

export function findField(structure: Structure, name: string): Field | undefined {
  return structure.fields.find((field) => field.name === name);
}

export function withoutFields(structure: Structure, ...names: string[]): Structure {
  return { ...structure, fields: structure.fields.filter((field) => !names.includes(field.name)) };
}
