// `npm run test:platforms`: installs other GStreamers into build/, and runs test/platforms on them.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fail, node, root, run } from './commands.js';
import { packagesToTest, setUp } from './set-up.js';

/** Has `install` fill a folder, unless an earlier run has finished that. */
function provide(name, install) {
  const folder = path.join(root, 'build/platforms', name);
  const mark = path.join(folder, '.installed');
  if (existsSync(mark)) return;
  console.error(`Installing into ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(path.dirname(folder), { recursive: true });
  install(folder);
  writeFileSync(mark, '');
}

const fromConda = (packages) => (folder) => {
  if (spawnSync('micromamba', ['--version']).error)
    fail('These tests get GStreamer 1.28 from conda-forge. Install micromamba, and put it on the PATH.');
  // With --quiet, micromamba would not say why it failed.
  run('micromamba', ['create', '--yes', '--prefix', folder, '--channel', 'conda-forge', ...packages]);
};

/** The corpus was recorded on Debian 12, so with its packages only the architecture differs. */
const fromDebianForArm = (packages) => (folder) => {
  const format = ['--format', '$(REPO_URI)', 'Label: Debian'];
  const [mirror] = execFileSync('apt-get', ['indextargets', ...format], { encoding: 'utf8' }).split('\n');
  if (!mirror)
    fail('These tests get an arm64 GStreamer from Debian, and apt knows no source of Debian here.');
  const options = ['--quiet', '--variant=extract', '--arch=arm64', `--include=${packages.join(',')}`];
  run('mmdebstrap', [...options, 'bookworm', folder, mirror]);
};

setUp([...packagesToTest, 'mmdebstrap', 'qemu-user', 'gcc-aarch64-linux-gnu', 'libc6-dev-arm64-cross']);

// Left free, the solver may pair GStreamer with plugins of another version. The corpus's logs depend on the codecs too.
const sets = ['base', 'good', 'bad', 'ugly'].map((set) => `gst-plugins-${set}`);
const gstreamer = ['gstreamer', ...sets, 'gst-libav'].map((name) => `${name}=1.28.1`);
provide('gstreamer-1.28', fromConda([...gstreamer, 'ffmpeg=8.1.2', 'libjpeg-turbo=3.2.0', 'libzlib=1.3.2']));
provide('openssh', fromConda(['openssh']));
provide('glibc-2.28', fromConda(['sysroot_linux-64=2.28']));
provide(
  'arm64',
  fromDebianForArm(['plugins-base', 'plugins-good', 'tools'].map((name) => `gstreamer1.0-${name}`)),
);

const config = ['--config', 'test/platforms/vitest.config.js'];
node(['node_modules/vitest/vitest.mjs', 'run', ...config, ...process.argv.slice(2)]);
