// Builds `dist/tap`: the tap for this platform, and the sources that build it on any other.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';

const root = path.join(import.meta.dirname, '..');
const { compileTap, createAtomically, fingerprint, readTapSources, tapFileName } = await createJiti(
  import.meta.url,
).import('../src/gst/tap/compile-tap.ts');

const readSources = () => readTapSources(path.join(root, 'src/gst/tap/native'));
const install = (file, content) => createAtomically(file, (copy) => writeFileSync(copy, content));

export function buildTap() {
  const sources = readSources();
  const folder = path.join(root, 'dist/tap');
  const library = path.join(folder, tapFileName);
  const stampFile = path.join(folder, 'fingerprint');
  const stamp = fingerprint(sources);
  if (existsSync(library) && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  compileTap(sources, library);
  for (const [name, content] of sources) install(path.join(folder, 'source', name), content);
  const removed = [...readTapSources(path.join(folder, 'source')).keys()].filter(
    (name) => !sources.has(name),
  );
  // A tap of another platform was built from the earlier sources.
  const outdated = readdirSync(folder).filter((name) => name.endsWith('.so') && name !== tapFileName);
  for (const name of [...removed.map((name) => `source/${name}`), ...outdated]) {
    rmSync(path.join(folder, name), { force: true });
  }
  install(stampFile, stamp);
}

/** Builds a tap with further flags, such as a sanitizer's. `edit` may change the sources first. */
export function buildTapVariant(target, flags, edit = (sources) => sources) {
  compileTap(edit(readSources()), target, flags);
}
