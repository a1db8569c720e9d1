// Finds the installed GStreamer. Nothing native is loaded before the first call.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import { InputError, messageOf } from '../support/input-error.js';
import { builtFile } from '../support/installation.js';
import { installHint } from './install-hints.js';
import { tapLibraryPath } from './tap/tap-library.js';

/** `gstreamer` stands for libgstreamer-1.0, `gstcheck` for libgstcheck-1.0, and so on. */
export type LibraryName = 'glib' | 'gobject' | 'gstreamer' | `gst${string}` | 'tap';

let loadedKoffi: typeof Koffi | undefined;

export function koffi(): typeof Koffi {
  return (loadedKoffi ??= createRequire(builtFile('validateflow.cjs'))('koffi') as typeof Koffi);
}

/**
 * Opens koffi's native module where npm usually puts it, which is several times faster than koffi's own search.
 * For a process of our own: in another, koffi may be loaded already.
 */
export function preloadKoffi(): void {
  const { platform, arch } = process;
  const native = { exports: {} as typeof Koffi };
  const file = ['../node_modules', '../..']
    .map((modules) => builtFile(modules, `@koromix/koffi-${platform}-${arch}/${platform}_${arch}/koffi.node`))
    .find((candidate) => existsSync(candidate));
  try {
    if (file && !('pkg' in process)) process.dlopen(native, file);
  } catch {
    // Such as on musl, which has a file of its own.
  }
  // The same range as in package.json.
  if (native.exports.version?.startsWith('3.3.')) loadedKoffi = native.exports;
}

/** The names under which the system's loader is asked for a library. */
export function libraryCandidates(name: LibraryName): string[] {
  const base = `${name}-${name.startsWith('gst') ? '1.0' : '2.0'}`;
  const folder = process.env.VALIDATEFLOW_GSTREAMER_DIR;
  const within = (usual: readonly string[], file: string): string[] =>
    folder ? [`${folder}/${file}`] : [file, ...usual.map((prefix) => `${prefix}/${file}`)];
  if (process.platform === 'win32')
    return [`${base}-0.dll`, `lib${base}-0.dll`].flatMap((file) => within([], file));
  if (process.platform !== 'darwin') return within([], `lib${base}.so.0`);
  const framework = '/Library/Frameworks/GStreamer.framework/Libraries';
  return within(['/opt/homebrew/lib', '/usr/local/lib', framework], `lib${base}.0.dylib`);
}

function openTap(file: string): Koffi.LibraryHandle {
  try {
    return koffi().load(file);
  } catch (error) {
    const fix = 'Delete it, so that it is built again for this system.';
    throw new InputError(`The tap ${file} cannot be loaded (${messageOf(error)}). ${fix}`);
  }
}

function open(name: LibraryName): Koffi.LibraryHandle {
  // The tap links against nothing: it finds GStreamer's functions among the global symbols.
  if (name === 'tap') {
    library('gstreamer');
    return openTap(tapLibraryPath());
  }
  // GLib's functions must be those of the copy that GStreamer itself loaded.
  if (!name.startsWith('gst') && process.platform !== 'win32') return library('gstreamer');
  const candidates = libraryCandidates(name);
  let cause = '';
  for (const file of candidates) {
    try {
      return koffi().load(file, { global: true });
    } catch (error) {
      cause ||= messageOf(error);
    }
  }
  const what = name === 'gstreamer' ? 'GStreamer is' : `GStreamer's library ${name} is`;
  throw new InputError(`${what} not installed, or cannot be loaded (${cause}). ${installHint()}`);
}

const opened = new Map<LibraryName, Koffi.LibraryHandle>();

export function library(name: LibraryName): Koffi.LibraryHandle {
  let handle = opened.get(name);
  if (!handle) opened.set(name, (handle = open(name)));
  return handle;
}
