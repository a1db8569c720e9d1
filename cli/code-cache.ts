// Keeps the functions that a bundle compiled in one run, so that the next need not compile them.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { shortHash } from '../src/expectations/locations.js';
import { writeToCache } from '../src/expectations/temporary-files.js';
import { cacheFolder } from '../src/support/installation.js';

/** What a longer run has compiled takes the place of what a shorter one has, which may be little. */
const longRunSeconds = 1;
const lengths = { short: 's', long: 'l' };

/** Each installation has its own, so that projects with different versions do not take turns rewriting one. */
const cacheOf = (bundle: string, purpose: string): string =>
  path.join(
    cacheFolder(),
    'code',
    [path.basename(bundle), purpose, shortHash(bundle), process.version].join('-'),
  );

function read(file: string, key: string): { code: Buffer; length: string } | undefined {
  try {
    const cache = readFileSync(file);
    const head = cache.toString('latin1', 0, key.length + 1);
    return head.startsWith(key) ? { code: cache.subarray(head.length), length: head.slice(-1) } : undefined;
  } catch {
    return undefined;
  }
}

/** Runs with the same `purpose` need much the same functions, and share a cache. `isTypicalRun` says whether to learn from this one. */
export function compileCached(bundle: string, purpose: string, isTypicalRun: boolean): Script {
  // The build escapes whatever is not ASCII.
  const source = readFileSync(bundle, 'latin1');
  // V8 refuses a cache of another Node, but not one of another source. A bundle starts with its own hash.
  const key = source.slice(0, source.indexOf('\n'));
  const file = cacheOf(bundle, purpose);
  const cache = read(file, key);
  const script = new Script(source, { filename: bundle, cachedData: cache?.code });
  const known = script.cachedDataRejected === false ? cache?.length : undefined;
  if (!isTypicalRun || known === lengths.long) return script;
  process.once('exit', (code) => {
    const length = process.uptime() < longRunSeconds ? lengths.short : lengths.long;
    if (code === 0 && length !== known)
      writeToCache(file, () => Buffer.concat([Buffer.from(key + length), script.createCachedData()]));
  });
  return script;
}
