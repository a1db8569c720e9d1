// Loads vector-code.wat. Plain JavaScript takes longer for a frame than FFmpeg takes for two.
import { loadWebAssembly } from '../support/web-assembly.js';

/** The compiled code, in base64. scripts/vector-code.js defines it. */
declare const VECTOR_CODE: string;

/** All addresses are in `memory`. */
interface Functions {
  addRow(row: number, above: number, length: number): void;
  sumBlocks(
    a: number,
    aStride: number,
    b: number,
    bStride: number,
    blockBytes: number,
    blocks: number,
    out: number,
  ): void;
  sumWindows(upper: number, lower: number, windows: number, out: number): void;
}

type Exports = Functions & { readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void } };

export type VectorCode = Functions & { readonly memory: Uint8Array };

const pageBytes = 65536;
const vectorBytes = 16;
let loaded: Exports | null | undefined;

/**
 * With at least `size` bytes of memory, which is valid until the next call.
 * Undefined under `node --jitless`, and on processors without vector instructions.
 */
export function vectorCode(size: number): VectorCode | undefined {
  if (loaded === undefined) loaded = loadWebAssembly<Exports>(VECTOR_CODE);
  if (!loaded) return undefined;
  // The last vector of a row reaches past its end.
  const lacking = size + vectorBytes - loaded.memory.buffer.byteLength;
  if (lacking > 0) loaded.memory.grow(Math.ceil(lacking / pageBytes));
  return { ...loaded, memory: new Uint8Array(loaded.memory.buffer) };
}
