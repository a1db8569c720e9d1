import type { Pointer } from './declare.js';
import { offsets } from './layouts.js';
import { readBytes } from './memory.js';

/** The items of a GList. It stays the caller's. */
export function listItems(list: Pointer | null): Pointer[] {
  const items: Pointer[] = [];
  for (let address = list; address;) {
    const link = readBytes(address, offsets['GList.next'] + 8);
    items.push(link.readBigUInt64LE(offsets['GList.data']));
    address = link.readBigUInt64LE(offsets['GList.next']);
  }
  return items;
}
