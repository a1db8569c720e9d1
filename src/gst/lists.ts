import type { Pointer } from './declare.js';
import { offsets } from './layouts.js';
import { readPointer } from './memory.js';

/** The items of a GList. It stays the caller's. */
export function listItems(list: Pointer | null): Pointer[] {
  const items: Pointer[] = [];
  for (let link = list; link; link = readPointer(link, offsets['GList.next']))
    items.push(readPointer(link, offsets['GList.data']));
  return items;
}
