// Builds `dist/tap`: the tap for this platform, and the sources that build it on any other.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';

const root = path.join(import.meta.dirname, '..');
const { compileTap, createAtomically, fingerprint, NoCompilerError, readTapSources, tapFileName } =
  await createJiti(import.meta.url).import('../src/gst/tap/compile-tap.ts');

const readSources = () => readTapSources(path.join(root, 'src/gst/tap/native'));
const install = (file, content) => createAtomically(file, (copy) => writeFileSync(copy, content));

export function buildTap() {
  const sources = readSources();
  const folder = path.join(root, 'dist/tap');
  const library = path.join(folder, tapFileName);
  const stampFile = path.join(folder, 'fingerprint');
  const stamp = fingerprint(sources);
  if (existsSync(library) && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  for (const [name, content] of sources) install(path.join(folder, 'source', name), content);
  for (const name of readTapSources(path.join(folder, 'source')).keys()) {
    if (!sources.has(name)) rmSync(path.join(folder, 'source', name), { force: true });
  }
  try {
    compileTap(sources, library);
    install(stampFile, stamp);
  } catch (error) {
    if (!(error instanceof NoCompilerError)) throw error;
    // An install from git must succeed all the same: the stream library needs no tap.
    rmSync(library, { force: true });
    console.error(`Warning: ${error.message}`);
  }
}

/** Builds a tap with further flags, such as a sanitizer's. `edit` may change the sources first. */
export function buildTapVariant(target, flags, edit = (sources) => sources) {
  compileTap(edit(readSources()), target, flags);
}
