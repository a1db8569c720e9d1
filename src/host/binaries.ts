// Finds the built host and tap, and builds them where the package has none for this platform.
import { accessSync, constants, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../support/input-error.js';
import { builtFile, cacheFolder } from '../support/installation.js';
import { compile, createAtomically, fileNameOf, readSources, type Part } from './compile.js';

let version: string | undefined;

/** The fingerprint of the C sources. Node, the host and the tap must all have the same. */
export function hostVersion(): string {
  return (version ??= readFileSync(builtFile('native', 'version'), 'utf8'));
}

function cached(part: Part, create: (file: string) => void): string {
  const file = path.join(cacheFolder(), `${part}-${hostVersion()}-${fileNameOf(part)}`);
  try {
    if (!existsSync(file)) create(file);
    return file;
  } catch (error) {
    if (!(error instanceof InputError) || !error.reason.includes(file)) throw error;
    throw new InputError(`${error.reason} XDG_CACHE_HOME chooses where the ${part} is kept.`);
  }
}

/** The system cannot see a file inside the executable, and a package manager may drop the permission to run one. */
function isUsableInPlace(part: Part, file: string): boolean {
  try {
    if (part === 'host') accessSync(file, constants.X_OK);
    return !('pkg' in process);
  } catch {
    return false;
  }
}

export function binaryOf(part: Part): string {
  if (process.platform === 'win32') throw new InputError('Pipelines do not run on Windows. Use WSL.');
  const shipped = builtFile('native', fileNameOf(part));
  if (!existsSync(shipped)) {
    return cached(part, (file) =>
      compile(file, { part, sources: readSources(builtFile('native', 'source')), version: hostVersion() }),
    );
  }
  if (isUsableInPlace(part, shipped)) return shipped;
  return cached(part, (file) =>
    createAtomically(file, (copy) => writeFileSync(copy, readFileSync(shipped), { mode: 0o755 })),
  );
}

export function hostProgram(): string {
  return binaryOf('host');
}

/** The tap that VALIDATEFLOW_TAP names, if it does. */
export function chosenTap(): string | undefined {
  const chosen = process.env.VALIDATEFLOW_TAP;
  if (!chosen || existsSync(chosen)) return chosen ? path.resolve(chosen) : undefined;
  throw new InputError(`VALIDATEFLOW_TAP names ${chosen}, which does not exist. Correct it or unset it.`);
}

export function tapLibrary(): string {
  return chosenTap() ?? binaryOf('tap');
}
