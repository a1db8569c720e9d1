// Loads GStreamer's further libraries into the test's process, each when it is first called.
import { currentProcess, perProcess } from '../host/test-process.js';
import { wire } from '../host/wire.js';
import { InputError } from '../support/input-error.js';
import { installHint } from './install-hints.js';
import { libraryFiles } from './library-files.js';

/** `gstreamer` stands for libgstreamer-1.0, `gstcheck` for libgstcheck-1.0, and so on. */
export type LibraryName = 'glib' | 'gobject' | 'gio' | 'gstreamer' | `gst${string}` | 'ges' | 'tap';

const opened = perProcess(() => new Set<LibraryName>(['glib', 'gobject', 'gstreamer', 'tap']));

/** Returns why it cannot be loaded, if so. */
export function openLibrary(name: LibraryName): string | undefined {
  if (opened().has(name)) return undefined;
  const process = currentProcess();
  let cause: string | undefined;
  for (const file of libraryFiles(name, process.host.greeting?.system)) {
    const args = [{ memory: Buffer.from(`${file}\0`), isOutput: false }];
    const { value, text } = process.call({ name: 'vf_open_library', result: wire.VF_RESULT_TEXT, args });
    if (!value) return void opened().add(name);
    cause ??= text;
  }
  return cause;
}

export function requireLibrary(name: LibraryName): void {
  const cause = openLibrary(name);
  if (cause === undefined) return;
  throw new InputError(
    `GStreamer's library ${name} is not installed, or cannot be loaded (${cause}). ${installHint()}`,
  );
}
