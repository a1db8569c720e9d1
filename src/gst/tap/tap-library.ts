// Finds the built tap, and builds it where the package has none for this platform.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../support/input-error.js';
import { builtFile, cacheFolder } from '../../support/installation.js';
import { compileTap, createAtomically, fingerprint, readTapSources, tapFileName } from './compile-tap.js';

function cached(key: string, create: (file: string) => void): string {
  const file = path.join(cacheFolder(), `tap-${key}-${tapFileName}`);
  try {
    if (!existsSync(file)) create(file);
    return file;
  } catch (error) {
    if (!(error instanceof InputError) || !error.reason.includes(file)) throw error;
    throw new InputError(`${error.reason} XDG_CACHE_HOME chooses where the tap is kept.`);
  }
}

/** The system's loader cannot see a file inside the executable. */
function copiedOut(shipped: string): string {
  const library = readFileSync(shipped);
  return cached(fingerprint(new Map([[tapFileName, library]])), (file) =>
    createAtomically(file, (copy) => writeFileSync(copy, library, { mode: 0o755 })),
  );
}

/** A file that the system's loader can open. */
export function tapLibraryPath(): string {
  const chosen = process.env.VALIDATEFLOW_TAP;
  if (chosen) {
    if (existsSync(chosen)) return path.resolve(chosen);
    throw new InputError(`VALIDATEFLOW_TAP names ${chosen}, which does not exist. Correct it or unset it.`);
  }
  const shipped = builtFile('tap', tapFileName);
  if (existsSync(shipped)) return 'pkg' in process ? copiedOut(shipped) : shipped;
  const sources = readTapSources(builtFile('tap', 'source'));
  return cached(fingerprint(sources), (file) => compileTap(sources, file));
}
