// One text for each value, whatever the order of its keys. Checksums of objects rest on it: never change it.
import { types } from 'node:util';
import { InputError } from '../support/input-error.js';

/** The bytes of a Buffer, a typed array, a DataView or an ArrayBuffer, without a copy. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

function unloggable(what: string): InputError {
  return new InputError(`${what} cannot be logged. Give readChunk a "content" made of plain data.`);
}

function propertiesText(value: object, ancestors: object[]): string {
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  // Every Blob, Promise or class with only private fields would otherwise have the same checksum.
  if (entries.length === 0 && !isPlain) {
    throw unloggable(`An instance of ${value.constructor.name}, which has no public properties,`);
  }
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${textOf(item, ancestors)}`).join(',')}}`;
}

function objectText(value: object, ancestors: object[]): string {
  const text = (item: unknown): string => textOf(item, ancestors);
  const bytes = bytesOf(value);
  if (bytes) return `Bytes(${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex')})`;
  if (Array.isArray(value)) return `[${Array.from(value, text).join(',')}]`;
  if (types.isDate(value)) return `Date(${value.toJSON()})`;
  if (types.isRegExp(value)) return `RegExp(${String(value)})`;
  if (types.isMap(value)) return `Map(${Array.from(value, text).sort().join(',')})`;
  if (types.isSet(value)) return `Set(${Array.from(value, text).sort().join(',')})`;
  if (types.isNativeError(value))
    return `Error(${text({ ...value, name: value.name, message: value.message })})`;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? text(toJSON.call(value)) : propertiesText(value, ancestors);
}

function textOf(value: unknown, ancestors: object[]): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value);
    case 'bigint':
      return `${value}n`;
    case 'function':
    case 'symbol':
      throw unloggable(`A ${typeof value}`);
    case 'object': {
      if (value === null) return 'null';
      if (ancestors.includes(value)) throw unloggable('An object that contains itself');
      ancestors.push(value);
      const text = objectText(value, ancestors);
      ancestors.pop();
      return text;
    }
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

/** JSON with sorted keys, extended to the values that JSON would lose. */
export function canonicalText(value: unknown): string {
  return textOf(value, []);
}
