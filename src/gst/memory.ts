// Reads and writes C memory. Every platform that the tap builds for is little-endian.
import type { Pointer } from './declare.js';
import { koffi } from './library.js';

/** The memory itself, not a copy. */
export function viewOf(address: Pointer, size: number): DataView {
  return new DataView(koffi().view(address, size));
}

export function readPointer(address: Pointer, offset = 0): Pointer {
  return BigInt(koffi().decode(address, offset, 'uint64') as number | bigint);
}

export function readInt(address: Pointer, offset: number): number {
  return koffi().decode(address, offset, 'int') as number;
}

export function readString(address: Pointer, offset: number): string {
  const text = readPointer(address, offset);
  return text ? koffi().decode.string(text) : '';
}

export function readBytes(address: Pointer, size: number): Buffer {
  return size === 0 ? Buffer.alloc(0) : Buffer.from(new Uint8Array(koffi().view(address, size)));
}

export function addressOf(memory: NodeJS.TypedArray): Pointer {
  return koffi().address(memory);
}

/** Where a function puts a pointer or a number that it returns through an argument. */
export class Slot extends BigUint64Array {
  constructor() {
    super(1);
  }

  get value(): bigint {
    return this[0]!;
  }

  get int(): number {
    return Number(BigInt.asIntN(32, this.value));
  }
}
