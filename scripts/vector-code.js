// Compiles the WebAssembly that measures pictures, which the bundles carry as text.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import loadWabt from 'wabt';

const source = path.join(import.meta.dirname, '../src/content/block-sums.wat');
const module = (await loadWabt()).parseWat(source, readFileSync(source, 'utf8'));
module.validate();

/** For the `define` of esbuild and of Vitest. */
export const vectorCode = {
  BLOCK_SUMS_CODE: JSON.stringify(Buffer.from(module.toBinary({}).buffer).toString('base64')),
};
