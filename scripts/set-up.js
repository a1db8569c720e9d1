// Installs whatever is missing and builds. With nothing missing, it only builds.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { node, npmInstall, root, run } from './commands.js';

export const packagesToRun = ['gcc', 'libc6-dev', 'libgstreamer1.0-0', 'gstreamer1.0-plugins-base'];

export const packagesToTest = [
  ...packagesToRun,
  ...['good', 'bad', 'ugly'].map((set) => `gstreamer1.0-plugins-${set}`),
  ...['gstreamer1.0-x', 'gstreamer1.0-libav', 'gstreamer1.0-tools'],
  // The ABI test and the faulty elements compile against GStreamer's headers.
  ...['libgstreamer1.0-dev', 'libgstreamer-plugins-base1.0-dev', 'pkg-config'],
  // Timelines, and the ABI test of their functions.
  ...['libges-1.0-0', 'libges-1.0-dev'],
  // Checksums and measures of pictures are compared with FFmpeg's.
  'ffmpeg',
  // Wrappers that tests start the host under.
  ...['valgrind', 'gdb'],
  // The corpus runs a Python script.
  'python3',
  // Applications under test: one in Python, with a GTK 3 window on a display that nobody sees.
  ...['python3-gi', 'gir1.2-gstreamer-1.0', 'gir1.2-gtk-3.0', 'xvfb'],
  // They read TAP: `meson test` and `prove`.
  ...['meson', 'perl'],
  // For the HTML report, the interactive review and the install from a git URL.
  ...['chromium', 'tmux', 'git'],
];

function installSystemPackages(wanted) {
  const query = spawnSync('dpkg-query', ['-W', '-f', '${Package} ${db:Status-Status}\n', ...wanted]);
  if (query.error) {
    console.error(`This system has no apt. It needs its own equivalents of: ${wanted.join(' ')}`);
    return;
  }
  const states = String(query.stdout).split('\n');
  const missing = wanted.filter((name) => !states.includes(`${name} installed`));
  if (missing.length === 0) return;
  console.error(`Installing with apt-get: ${missing.join(' ')}`);
  const [command, ...prefix] = [
    ...(process.getuid() === 0 ? [] : ['sudo']),
    ...['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'],
  ];
  // One broken source fails the update, although the others may have all that is needed.
  spawnSync(command, [...prefix, 'update'], { stdio: 'inherit' });
  run(command, [...prefix, 'install', '-y', '--no-install-recommends', ...missing]);
}

function installNpmPackages() {
  const readJson = (...parts) => JSON.parse(readFileSync(path.join(root, ...parts), 'utf8'));
  const isInstalled = ([folder, { version, optional }]) =>
    folder === '' ||
    optional ||
    (existsSync(path.join(root, folder, 'package.json')) &&
      readJson(folder, 'package.json').version === version);
  if (Object.entries(readJson('package-lock.json').packages).every(isInstalled)) return;
  console.error('Installing the npm packages of package-lock.json');
  npmInstall(['--include=dev']);
}

export function setUp(systemPackages) {
  installSystemPackages(systemPackages);
  installNpmPackages();
  node(['scripts/build.js']);
}
