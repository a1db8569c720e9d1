// What the scripts share. It imports no package, since it runs before they are installed.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const root = path.join(import.meta.dirname, '..');

export function fail(message, code = 1) {
  console.error(message);
  process.exit(code);
}

/** Runs a command to its end, and ends this script if it fails. */
export function run(command, args, options = {}) {
  const { status, signal, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (status === 0) return;
  const cause = error?.message ?? (signal ? `ended by ${signal}` : `exit code ${status}`);
  fail(`Failed (${cause}): ${[command, ...args].join(' ')}`, status ?? 1);
}

export const node = (args, options) => run(process.execPath, args, options);

/** Installs with the npm that runs this script, where one does. Its output goes to standard error. */
export function npmInstall(args) {
  const all = ['install', '--no-save', '--ignore-scripts', '--no-audit', '--no-fund', ...args];
  const options = { stdio: ['ignore', 2, 2] };
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js') ? node([cli, ...all], options) : run('npm', all, options);
}
