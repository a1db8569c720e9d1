// GValue, and the conversions between it and the values of a test file.
import { perProcess } from '../host/test-process.js';
import { asCapsText, numberOf } from '../syntax/field-values.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { Value } from '../syntax/structure.js';
import { writeValue } from '../syntax/write-structure.js';
import type { Pointer } from './declare.js';
import { c } from './functions.js';
import { takeString } from './initialize.js';
import { constants, offsets, sizes } from './layouts.js';
import { readBytes, stringAt } from './memory.js';
import { enumNicknames, flagNicknames } from './nicknames.js';
import { remembered } from './remembered.js';

/** A value as JavaScript sees it. Whatever is not a number or a boolean is in GStreamer's spelling. */
export type PlainValue = string | number | bigint | boolean | null;

export const typeNamed = (name: string): Pointer | null => remembered(name, () => c.g_type_from_name(name));
export const nameOfType = (type: Pointer): string => remembered(String(type), () => c.g_type_name(type));

export function isA(type: Pointer, ancestorName: string): boolean {
  const ancestor = typeNamed(ancestorName);
  return ancestor !== null && remembered(`${type} ${ancestor}`, () => [c.g_type_is_a(type, ancestor)])[0]!;
}

const isInteger = (typeName: string): boolean => /^gu?(char|int|long|int64)$/.test(typeName);

function readInteger(memory: Buffer, typeName: string): number | bigint {
  const [bits, data] = [/long|64/.test(typeName) ? 64 : 32, memory.readBigUInt64LE(offsets['GValue.data'])];
  const integer = typeName.startsWith('gu') ? BigInt.asUintN(bits, data) : BigInt.asIntN(bits, data);
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** The types whose new value is all zeros, and so can be made without a call. A fraction's is not, nor a list's. */
const zeroTypes = perProcess(() => new Set<Pointer>());
const nowhere = { file: '', line: 0 };

export class GValue {
  /** The struct lives here and is copied for each call. What it points to lives in the test's process. */
  private constructor(
    readonly memory: Buffer,
    private readonly isOwn: boolean,
  ) {}

  /** A value that someone else owns. */
  static at(address: Pointer): GValue {
    return new GValue(readBytes(address, sizes.GValue), false);
  }

  /** Without a type, it is left for a function to fill. */
  static create(type?: Pointer): GValue {
    const memory = Buffer.alloc(sizes.GValue);
    if (type && zeroTypes().has(type)) memory.writeBigUInt64LE(type, offsets['GValue.g_type']);
    else if (type) {
      c.g_value_init(memory, type);
      const isZero = memory.subarray(offsets['GValue.data']).every((byte) => byte === 0);
      if (isZero && memory.readBigUInt64LE(offsets['GValue.g_type']) === type) zeroTypes().add(type);
    }
    return new GValue(memory, true);
  }

  /** One value in GStreamer's syntax, such as `(int)5`; undefined if GStreamer cannot read it. */
  static parse(text: string): GValue | undefined {
    const structure = c.gst_structure_from_string(`holder, value=${text}`, null);
    if (!structure) return undefined;
    const field = c.gst_structure_get_value(structure, 'value');
    const held = field ? GValue.at(field) : undefined;
    const value = held?.convertedTo(held.type);
    c.gst_structure_free(structure);
    return value;
  }

  /** `written` as `type`; undefined if it is none. `spec` is the GParamSpec, which types the items of an array. */
  static from(written: Value, type: Pointer, spec: Pointer | null = null): GValue | undefined {
    const value = GValue.create(type);
    const { typeName } = value;
    const text =
      'items' in written ? writeValue(written) : asCapsText({ name: '', value: written, location: nowhere });
    if (typeName === 'gchararray' && written.kind === 'scalar') {
      c.g_value_set_string(value.memory, text === 'NULL' && !written.location ? null : text);
      return value;
    }
    if (typeName === 'GBytes') {
      c.g_value_take_boxed(value.memory, c.g_bytes_new(Buffer.from(text), Buffer.byteLength(text)));
      return value;
    }
    const read = c.gst_value_deserialize_with_pspec(value.memory, text, spec)
      ? value
      : GValue.converted(written, type);
    // GStreamer rounds a fraction and wraps what is too large, and a check would then pass on another number.
    const number = numberOf(written);
    const isAltered =
      isInteger(typeName) && number !== undefined && number !== -1 && Number(read?.plain) !== number;
    return isAltered ? undefined : read;
  }

  private static converted(written: Value, type: Pointer): GValue | undefined {
    const own = GValue.parse(writeValue(written));
    const converted = own?.convertedTo(type);
    own?.free();
    return converted;
  }

  /** As `from`, for a value that has to fit. `target` names what it is for. */
  static require(written: Value, type: Pointer, target: string, spec: Pointer | null = null): GValue {
    const value = GValue.from(written, type, spec);
    if (value) return value;
    const text = writeValue(written);
    const fix = isA(type, 'GEnum')
      ? suggestName(text, enumNicknames(type))
      : `It takes a ${nameOfType(type)}.`;
    throw new InputError(`${target} cannot be ${text}. ${fix}`);
  }

  get type(): Pointer {
    return this.memory.readBigUInt64LE(offsets['GValue.g_type']);
  }

  get typeName(): string {
    return nameOfType(this.type);
  }

  /** The object or boxed value that it holds, without a new reference. */
  get pointer(): Pointer | null {
    return this.memory.readBigUInt64LE(offsets['GValue.data']) || null;
  }

  /** As `pointer`, which then belongs to the caller. */
  takePointer(): Pointer | null {
    const { pointer } = this;
    this.memory.fill(0);
    return pointer;
  }

  /** The enum or the flags that it holds. */
  get int(): number {
    return this.memory.readInt32LE(offsets['GValue.data']);
  }

  get plain(): PlainValue {
    const { typeName } = this;
    if (typeName === 'gchararray') return this.pointer ? stringAt(this.pointer) : null;
    if (typeName === 'gboolean') return this.int !== 0;
    if (isInteger(typeName)) return readInteger(this.memory, typeName);
    if (isA(this.type, 'GFlags')) return flagNicknames(this.type, this.int);
    const text = this.toString();
    return typeName === 'gdouble' || typeName === 'gfloat' ? Number(text) : text;
  }

  convertedTo(type: Pointer): GValue | undefined {
    const value = GValue.create(type);
    if (c.g_value_transform(this.memory, value.memory)) return value;
    value.free();
    return undefined;
  }

  equals(other: GValue): boolean {
    const order = c.gst_value_compare(this.memory, other.memory);
    return order === constants.GST_VALUE_UNORDERED
      ? String(this) === String(other)
      : order === constants.GST_VALUE_EQUAL;
  }

  /** Whether it is what a test file wrote. */
  matches(written: Value, spec: Pointer | null = null): boolean {
    const expected = GValue.from(written, this.type, spec);
    const isEqual = expected !== undefined && this.equals(expected);
    expected?.free();
    return isEqual;
  }

  toString(): string {
    const text = c.gst_value_serialize(this.memory);
    return text ? takeString(text) : c.g_strdup_value_contents(this.memory);
  }

  free(): void {
    if (!this.isOwn || !this.type) return;
    c.g_value_unset(this.memory);
    this.memory.fill(0);
  }
}

/** A JavaScript value as a test file would write it. */
export function writtenValue(value: NonNullable<PlainValue>): Value {
  const text = String(value);
  if (typeof value === 'number')
    return { kind: 'scalar', type: Number.isInteger(value) ? 'int64' : 'double', text };
  const type = typeof value === 'bigint' ? (value < 0n ? 'int64' : 'uint64') : typeof value;
  return { kind: 'scalar', type, text, location: nowhere };
}

/** The number of an enum or of flags, written by name. `target` names what it is for. */
export function enumValue(typeName: string, written: Value, target: string): number {
  return GValue.require(written, typeNamed(typeName)!, target).int;
}
