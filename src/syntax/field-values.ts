// Reads a field as the type that its user needs, or says what to write instead.
import { InputError } from '../support/input-error.js';
import { parseStructure, parseValue } from './parse-structure.js';
import { unprotect } from './protected-text.js';
import { isIntegerType, parseBoolean, parseDouble, parseInteger } from './scalar-types.js';
import { findField, isString, type Field, type Structure, type Value } from './structure.js';
import { writeStructures, writeValue } from './write-structure.js';

export function invalidValue({ name, value, location }: Field, expected: string): InputError {
  return new InputError(`${name}=${writeValue(value)} is not valid. Use ${expected}.`, location);
}

/** Reads the field `name` with `read`, if the structure has it. */
export function optional<T>(structure: Structure, name: string, read: (field: Field) => T): T | undefined {
  const field = findField(structure, name);
  return field && read(field);
}

function scalarText({ value }: Field): string {
  return value.kind === 'scalar' ? value.text : '';
}

export function asText(field: Field): string {
  if (field.value.kind !== 'scalar') throw invalidValue(field, 'a string');
  return unprotect(field.value.text);
}

export function asBoolean(field: Field): boolean {
  const truth = parseBoolean(scalarText(field));
  if (truth === undefined) throw invalidValue(field, 'true or false');
  return truth;
}

/** The number that a value stands for, if it is one. */
export function numberOf(value: Value): number | undefined {
  if (value.kind !== 'scalar') return undefined;
  const integer = isIntegerType(value.type) ? parseInteger(value.text, value.type) : undefined;
  return integer === undefined ? parseDouble(value.text) : Number(integer);
}

export function asNumber(field: Field): number {
  const number = numberOf(field.value);
  if (number === undefined) throw invalidValue(field, 'a number');
  return number;
}

export function asInteger(field: Field): number {
  const number = numberOf(field.value);
  if (number === undefined || !Number.isSafeInteger(number)) throw invalidValue(field, 'a whole number');
  return number;
}

export function asChoice<const Choice extends string>(field: Field, choices: readonly Choice[]): Choice {
  const text = scalarText(field).toLowerCase();
  const choice = choices.find((candidate) => candidate.toLowerCase() === text);
  if (choice === undefined) throw invalidValue(field, `one of: ${choices.join(', ')}`);
  return choice;
}

/** The items of a list or an array, even of one written in a string. Any other value is one item. */
export function asItems(field: Field): Field[] {
  const { location } = field;
  const inString = isString(field.value) && /^\s*[{<]/.test(field.value.text);
  const value = inString ? parseValue(scalarText(field), location) : field.value;
  const items = value.kind === 'list' || value.kind === 'array' ? value.items : [value];
  return items.map((item) => ({ ...field, value: item, location: itemLocation(item) ?? location }));
}

function itemLocation(item: Value): Field['location'] | undefined {
  if (item.kind === 'scalar') return item.location;
  return 'structures' in item ? item.structures[0]?.location : undefined;
}

export function asTexts(field: Field): string[] {
  return asItems(field).map(asText);
}

/** A structure, written in brackets or as a string. */
export function asStructure(field: Field): Structure {
  const { value } = field;
  if (isString(value)) return parseStructure(value.text, field.location);
  const structure = 'structures' in value ? value.structures[0] : undefined;
  if (!structure) throw invalidValue(field, 'a structure, as in [name, field=value]');
  return structure;
}

export function asStructures(field: Field): Structure[] {
  return asItems(field).map(asStructure);
}

/** Caps or a structure as text for GStreamer, without the brackets that nest it in a field. */
export function asCapsText(field: Field): string {
  return 'structures' in field.value ? writeStructures(field.value.structures) : asText(field);
}
