// Changes the file system for one command alone, in a mount namespace of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import path from 'node:path';

const ownMounts = ['--map-root-user', '--mount'];

/** Some systems keep mount namespaces from ordinary users. CI never skips the tests that need them. */
export const mayMount = Boolean(process.env.CI) || spawnSync('unshare', [...ownMounts, 'true']).status === 0;

/** The start of a command line. `script` may mount, and gets the rest of the line as "$@". */
export const withMounts = (script) => ['unshare', ...ownMounts, 'sh', '-ec', script, 'sh'];

/** The start of a command line that runs where GStreamer's library is an empty file. */
export function withoutGStreamer() {
  const folder = execFileSync('pkg-config', ['--variable=libdir', 'gstreamer-1.0'], { encoding: 'utf8' });
  const library = realpathSync(path.join(folder.trim(), 'libgstreamer-1.0.so.0'));
  return withMounts(`mount --bind /dev/null '${library}'; exec "$@"`);
}
