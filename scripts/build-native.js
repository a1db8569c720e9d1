// Builds `dist/native`: the host and its tap for this platform, and the sources that build them on any other.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';

const root = path.join(import.meta.dirname, '..');
const { compile, createAtomically, fileNameOf, fingerprint, NoCompilerError, parts, readSources } =
  await createJiti(import.meta.url).import('../src/host/compile.ts');

const sources = readSources(path.join(root, 'src/host/native'));
const version = fingerprint(sources);
const built = (...names) => path.join(root, 'dist/native', ...names);
const install = (file, content) => createAtomically(file, (copy) => writeFileSync(copy, content));

/** Builds one part with further flags, such as a sanitizer's. `edit` may change the sources first. */
export function buildPart(part, target, flags = [], edit = (original) => original) {
  compile(target, { part, sources: edit(sources), version, flags: ['-Werror', ...flags] });
}

export function buildNative() {
  const isBuilt = ['version', ...parts.map((part) => fileNameOf(part))].every((name) =>
    existsSync(built(name)),
  );
  if (isBuilt && readFileSync(built('version'), 'utf8') === version) return;

  rmSync(built(), { recursive: true, force: true });
  for (const [name, content] of sources) install(built('source', name), content);
  try {
    for (const part of parts) buildPart(part, built(fileNameOf(part)));
  } catch (error) {
    if (!(error instanceof NoCompilerError)) throw error;
    // An install from git must succeed all the same: the stream library needs no host.
    console.error(`Warning: ${error.message}`);
  }
  install(built('version'), version);
}
