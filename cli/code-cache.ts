// Keeps the functions that a bundle compiled in one run, so that the next need not compile them.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { shortHash } from '../src/expectations/locations.js';
import { clearAbandonedFiles, discard, temporaryFile } from '../src/expectations/temporary-files.js';
import { cacheFolder } from '../src/support/installation.js';

/** Each installation has its own, so that projects with different versions do not take turns rewriting one. */
const cacheOf = (bundle: string): string =>
  path.join(cacheFolder(), 'code', `${path.basename(bundle)}-${shortHash(bundle)}-${process.version}`);

function read(bundle: string, key: string): Buffer | undefined {
  try {
    const cache = readFileSync(cacheOf(bundle));
    return cache.toString('utf8', 0, key.length) === key ? cache.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}

function write(bundle: string, key: string, script: Script): void {
  let temporary: string | undefined;
  try {
    const folder = path.dirname(cacheOf(bundle));
    mkdirSync(folder, { recursive: true });
    clearAbandonedFiles(folder);
    writeFileSync(
      (temporary = temporaryFile(folder)),
      Buffer.concat([Buffer.from(key), script.createCachedData()]),
    );
    renameSync(temporary, cacheOf(bundle));
  } catch {
    // Without a cache the command only starts more slowly.
    if (temporary) discard(temporary);
  }
}

/** `isTypicalRun` says whether this run is one to learn from. */
export function compileCached(bundle: string, isTypicalRun: boolean): Script {
  // The build escapes whatever is not ASCII.
  const source = readFileSync(bundle, 'latin1');
  // V8 refuses a cache of another Node, but not one of another source. A bundle starts with its own hash.
  const key = source.slice(0, source.indexOf('\n'));
  const script = new Script(source, { filename: bundle, cachedData: read(bundle, key) });
  if (isTypicalRun && script.cachedDataRejected !== false)
    process.once('exit', (code) => code === 0 && write(bundle, key, script));
  return script;
}
