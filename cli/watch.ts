// `run --watch`: runs again whenever something that the tests may read changes.
import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { FSWatcher } from 'chokidar';
import glob from 'fast-glob';
import { isInside, movedPath } from '../src/support/display-path.js';
import { InputError, messageOf } from '../src/support/input-error.js';

export interface Watched {
  /** As given on the command line. */
  readonly paths: readonly string[];
  /** The files that define the tests. Their folders are watched too, wherever they are. */
  readonly sources: () => string[];
  readonly logsDir: string;
}

/** An editor saves in several steps. */
const quietMilliseconds = 100;
const isSource = (file: string): boolean => /\.(validatetest|scenario|meta|config|[cm]?[jt]s)$/.test(file);

function rootOf(given: string): string {
  if (!existsSync(given)) return path.resolve(glob.generateTasks(given)[0]?.base ?? '.');
  return path.resolve(statSync(given).isDirectory() ? given : path.dirname(given));
}

/** Calls `onChange` for each file in `folder`, down to `depth` folders below it. Resolves once it is watching. */
async function watchFolder(
  folder: string,
  depth: number,
  logsDir: string,
  onChange: (file: string) => void,
): Promise<FSWatcher> {
  const { watch } = await import('chokidar');
  const isLog = (file: string): boolean => isInside(logsDir, file) && !isInside(logsDir, folder);
  // Links are not followed below the folder, which may itself be one.
  const real = realpathSync(folder);
  const asGiven = (file: string): string => movedPath(file, real, folder);
  const watcher = watch(real, {
    depth,
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored: (file) =>
      file !== real && (/^(\.|node_modules$)/.test(path.basename(file)) || isLog(asGiven(file))),
  });
  watcher.on('all', (event, file) => event.endsWith('Dir') || onChange(asGiven(file)));
  watcher.on('error', (error) => console.error(`validateflow: Cannot watch ${folder}: ${messageOf(error)}`));
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return watcher;
}

export async function watchAndRun(
  { paths, sources, logsDir }: Watched,
  run: () => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const roots = paths.map(rootOf);
  const watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  const onChange = (file: string): void => {
    changed.add(file);
    clearTimeout(timer);
    timer = setTimeout(() => wake(), quietMilliseconds);
  };
  // An edited test may include a file from a further folder.
  const refresh = async (): Promise<void> => {
    for (const folder of [...roots, ...sources().map((file) => path.dirname(file))]) {
      if (watchers.has(folder) || !existsSync(folder)) continue;
      watchers.set(
        folder,
        await watchFolder(folder, roots.includes(folder) ? Infinity : 0, logsDir, onChange),
      );
    }
  };
  signal.addEventListener('abort', () => wake());

  while (!signal.aborted) {
    await refresh();
    await run().catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      console.error(`validateflow: ${error.message}`);
    });
    const finishedAt = Date.now();
    await refresh();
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
  await Promise.all([...watchers.values()].map((watcher) => watcher.close()));
}
