// Compiles the WebAssembly that measures pictures and hashes short chunks, which the bundles carry as text.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import loadWabt from 'wabt';

const wabt = await loadWabt();

function compiled(file) {
  const source = path.join(import.meta.dirname, '../src', file);
  const module = wabt.parseWat(source, readFileSync(source, 'utf8'));
  module.validate();
  return JSON.stringify(Buffer.from(module.toBinary({}).buffer).toString('base64'));
}

/** For the `define` of esbuild and of Vitest. */
export const vectorCode = {
  VECTOR_CODE: compiled('content/vector-code.wat'),
  SHA1_LANES_CODE: compiled('streams/sha1-lanes.wat'),
};
