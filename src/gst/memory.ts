// Reads and writes the memory of the test's process. Every platform that the host builds for is little-endian.
import { declare, type Pointer } from './declare.js';

const native = declare('tap', {
  vf_copy: ['void', 'pointer', 'bytes', 'size'],
  vf_follow: ['string?', 'bytes'],
});

export function readBytes(address: Pointer, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  if (size > 0) native.vf_copy(bytes, address, size);
  return bytes;
}

export function writeBytes(address: Pointer, bytes: NodeJS.TypedArray): void {
  native.vf_copy(address, bytes, bytes.byteLength);
}

export function readPointer(address: Pointer, offset = 0): Pointer {
  return readBytes(address + BigInt(offset), 8).readBigUInt64LE();
}

export function readInt(address: Pointer, offset: number): number {
  return readBytes(address + BigInt(offset), 4).readInt32LE();
}

/** The text that the pointer at this place leads to. */
export function readString(address: Pointer, offset: number): string {
  return native.vf_follow(address + BigInt(offset)) ?? '';
}

export function stringAt(address: Pointer | null): string {
  return (address ? native.vf_follow(BigUint64Array.of(address)) : null) ?? '';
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
