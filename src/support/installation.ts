// Where the built files are, whether this code runs from source, from a bundle or inside the executable.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file of the `dist` folder. */
export function builtFile(...parts: string[]): string {
  // The CommonJS bundles have no import.meta; every bundle lies directly in `dist`.
  const here = typeof __dirname === 'string' ? __dirname : path.dirname(fileURLToPath(import.meta.url));
  const isSource = existsSync(path.join(here, 'installation.ts'));
  return path.join(here, isSource ? '../../dist' : '', ...parts);
}

/** For what can be made again: a built tap, and compiled code. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const home = process.getBuiltinModule('node:os').homedir();
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return path.resolve(XDG_CACHE_HOME || LOCALAPPDATA || path.join(home, usual), 'validateflow');
}
