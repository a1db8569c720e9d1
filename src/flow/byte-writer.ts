// Formats straight into bytes: a million buffer lines must not cost a million strings.
import type { Nanoseconds } from './records.js';
import { formatTime } from './time.js';

const blockBytes = 128 * 1024;
const [zero, colon, dot] = [0x30, 0x3a, 0x2e];

/** Two characters for each value, as one little-endian 16-bit word. */
function digitPairs(count: number, radix: number): Uint16Array {
  return Uint16Array.from({ length: count }, (_, value) => {
    const digits = value.toString(radix).padStart(2, '0');
    return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8);
  });
}
const hexPairs = digitPairs(256, 16);
const decimalPairs = digitPairs(100, 10);

export class ByteWriter {
  private readonly block = Buffer.allocUnsafe(blockBytes);
  private readonly view = new DataView(this.block.buffer, this.block.byteOffset, blockBytes);
  private length = 0;

  /** `drain` must be done with the bytes when it returns. */
  constructor(private readonly drain: (bytes: Uint8Array) => void) {}

  flush(): void {
    if (this.length === 0) return;
    const filled = this.block.subarray(0, this.length);
    this.length = 0;
    this.drain(filled);
  }

  /** Makes room for `count` bytes, and returns where they go. */
  private reserve(count: number): number {
    if (this.length + count > blockBytes) this.flush();
    const start = this.length;
    this.length += count;
    return start;
  }

  byte(value: number): void {
    this.block[this.reserve(1)] = value;
  }

  bytes(bytes: Uint8Array): void {
    const count = bytes.length;
    if (count > blockBytes) {
      this.flush();
      this.drain(bytes);
      return;
    }
    const start = this.reserve(count);
    const { block } = this;
    // For a few bytes, a loop beats the call into native code.
    if (count > 24) block.set(bytes, start);
    else for (let index = 0; index < count; index++) block[start + index] = bytes[index]!;
  }

  text(text: string): void {
    this.bytes(Buffer.from(text));
  }

  hexByte(value: number): void {
    this.view.setUint16(this.reserve(2), hexPairs[value]!, true);
  }

  /** For a digest, whose size is always even, and smaller than a block. */
  hex(digest: Uint8Array): void {
    this.hexAt(this.reserve(digest.length * 2), digest, 0, digest.length);
  }

  /** Writes `count` bytes from `from` on as hex, over what stands at `position`. */
  hexAt(position: number, bytes: Uint8Array, from: number, count: number): void {
    const { view } = this;
    for (let index = from, end = from + count; index < end; index += 2, position += 4) {
      view.setUint32(position, hexPairs[bytes[index]!]! | (hexPairs[bytes[index + 1]!]! << 16), true);
    }
  }

  /** Writes one line of a few fields `count` times. `change` gets the position of each copy, for `hexAt`. */
  repeat(count: number, writeLine: () => void, change?: (position: number, index: number) => void): void {
    if (this.length > blockBytes / 2) this.flush();
    const first = this.length;
    writeLine();
    const line = Buffer.from(this.block.subarray(first, this.length));
    for (let index = 1; index < count;) {
      if (this.length + line.length > blockBytes) this.flush();
      const copies = Math.min(count - index, Math.floor((blockBytes - this.length) / line.length));
      const start = this.reserve(copies * line.length);
      this.block.fill(line, start, this.length);
      for (let copy = 0; change && copy < copies; copy++) change(start + copy * line.length, index + copy);
      index += copies;
    }
  }

  /** The same text as `formatTime`. */
  time(time: Nanoseconds): void {
    if (typeof time !== 'number' || time < 0 || time >= 36e12) {
      this.text(formatTime(time));
      return;
    }
    const seconds = (time / 1e9) | 0;
    const nanoseconds = (time - seconds * 1e9) | 0;
    const start = this.reserve(17);
    const { block } = this;
    block[start] = zero + ((seconds / 3600) | 0);
    block[start + 1] = block[start + 4] = colon;
    this.pair(start + 2, ((seconds / 60) | 0) % 60);
    this.pair(start + 5, seconds % 60);
    block[start + 7] = dot;
    block[start + 8] = zero + ((nanoseconds / 1e8) | 0);
    this.pair(start + 9, ((nanoseconds / 1e6) | 0) % 100);
    this.pair(start + 11, ((nanoseconds / 1e4) | 0) % 100);
    this.pair(start + 13, ((nanoseconds / 100) | 0) % 100);
    this.pair(start + 15, nanoseconds % 100);
  }

  private pair(position: number, value: number): void {
    this.view.setUint16(position, decimalPairs[value]!, true);
  }
}
