// Compiles C against the real GStreamer headers.
import { execFileSync } from 'node:child_process';

export function compileWith(packages, args) {
  const flags = execFileSync('pkg-config', ['--cflags', '--libs', ...packages], { encoding: 'utf8' });
  execFileSync('cc', [...args, ...flags.trim().split(/\s+/)], { stdio: 'pipe' });
}
