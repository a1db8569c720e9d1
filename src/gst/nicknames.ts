// The short names of enums and flags, which test files use. GStreamer writes the long ones, which may be whole sentences.
import type { Pointer } from './declare.js';
import { c } from './functions.js';
import { offsets, sizes } from './layouts.js';
import { readInt, readPointer, readString } from './memory.js';

export function flagNicknames(type: Pointer, bits: number): string {
  const names: string[] = [];
  for (let flag; bits !== 0 && (flag = c.g_flags_get_first_value(c.g_type_class_ref(type), bits >>> 0));) {
    names.push(readString(flag, offsets['GFlagsValue.value_nick']));
    bits &= ~readInt(flag, offsets['GFlagsValue.value']);
  }
  return names.join('+') || '0';
}

export function enumNicknames(type: Pointer): string[] {
  const enumClass = c.g_type_class_ref(type);
  const values = readPointer(enumClass, offsets['GEnumClass.values']);
  return Array.from({ length: readInt(enumClass, offsets['GEnumClass.n_values']) }, (_, index) =>
    readString(values, index * sizes.GEnumValue + offsets['GEnumValue.value_nick']),
  );
}
