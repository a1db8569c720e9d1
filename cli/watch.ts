// `run --watch`: runs again whenever something that the tests may read changes.
import { existsSync, statSync, watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { isInside } from '../src/support/display-path.js';
import { InputError } from '../src/support/input-error.js';

export interface Watched {
  /** As given on the command line. */
  readonly paths: readonly string[];
  /** Files to watch wherever they are. */
  readonly sources: () => string[];
  readonly logsDir: string;
}

/** An editor saves in several steps. */
const quietMilliseconds = 100;
const isSource = (file: string): boolean => /\.(validatetest|scenario|meta|config|[cm]?[jt]s)$/.test(file);

function foldersOf({ paths, sources, logsDir }: Watched): Set<string> {
  const roots = paths.map((given) =>
    !existsSync(given)
      ? (glob.generateTasks(given)[0]?.base ?? '.')
      : statSync(given).isDirectory()
        ? given
        : path.dirname(given),
  );
  const options = {
    onlyDirectories: true,
    absolute: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: ['**/node_modules/**'],
  };
  const folders = roots.flatMap((root) => [
    path.resolve(root),
    ...glob.sync('**', { ...options, cwd: root }),
  ]);
  return new Set([
    ...folders.filter((folder) => !isInside(logsDir, folder)),
    ...sources().map((file) => path.dirname(file)),
  ]);
}

export async function watchAndRun(
  watched: Watched,
  run: () => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    const folders = foldersOf(watched);
    for (const [folder, watcher] of watchers)
      if (!folders.has(folder) && watchers.delete(folder)) watcher.close();
    for (const folder of [...folders].filter((name) => !watchers.has(name) && existsSync(name))) {
      const watcher = watch(folder, (_, name) => {
        if (!name || name.startsWith('.')) return;
        changed.add(path.join(folder, name));
        clearTimeout(timer);
        timer = setTimeout(() => wake(), quietMilliseconds);
      });
      watchers.set(
        folder,
        watcher.on('error', () => watchers.delete(folder)),
      );
    }
  };
  signal.addEventListener('abort', () => wake());

  while (!signal.aborted) {
    refresh();
    await run().catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      console.error(`validateflow: ${error.message}`);
    });
    const finishedAt = Date.now();
    refresh();
    if (!signal.aborted) console.error('Watching for changes. Ctrl-C ends it.');
    // What the run itself wrote, such as an expectation, must not start the next one.
    const counts = (file: string): boolean => {
      const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
      return isSource(file) || (modified === undefined ? file.endsWith('-expected') : modified > finishedAt);
    };
    while (!signal.aborted && ![...changed].some(counts))
      await new Promise<void>((resolve) => (wake = resolve));
    changed.clear();
  }
  clearTimeout(timer);
  for (const watcher of watchers.values()) watcher.close();
}
