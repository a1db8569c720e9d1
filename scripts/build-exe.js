// `npm run build:exe`: packs `dist`, its dependencies and Node 24 into one executable, with pkg.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { root, run } from './commands.js';
import { node24 } from './node-24.js';

const output = path.join(root, 'build', process.platform === 'win32' ? 'validateflow.exe' : 'validateflow');
const stage = path.join(root, 'build/exe/validateflow');

/** Copies what the executable holds into a folder of its own, so that pkg takes all of it and no more. */
function stageFiles() {
  const { name, version, dependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const packages = Object.keys(dependencies);
  const unused = /^dist\/types$/;
  const filter = (file) => !unused.test(path.relative(root, file).replaceAll(path.sep, '/'));
  rmSync(stage, { recursive: true, force: true });
  mkdirSync(stage, { recursive: true });
  for (const part of ['LICENSE', 'dist', ...packages.map((folder) => `node_modules/${folder}`)]) {
    cpSync(path.join(root, part), path.join(stage, part), { recursive: true, filter });
  }
  const manifest = {
    name,
    version,
    type: 'module',
    pkg: { assets: ['LICENSE', 'dist/**', 'node_modules/**'] },
  };
  writeFileSync(path.join(stage, 'package.json'), JSON.stringify(manifest));
  return manifest;
}

// pkg's command line would download a Node binary. This function of it takes the one that runs it.
async function pack(config) {
  const { seaEnhanced } = createRequire(import.meta.url)('@yao-pkg/pkg/lib-es5/sea.js');
  const platform = { darwin: 'macos', win32: 'win' }[process.platform] ?? process.platform;
  rmSync(output, { force: true });
  await seaEnhanced(path.join(stage, 'dist/validateflow.cjs'), {
    targets: [{ nodeRange: 'node24', platform, arch: process.arch, output }],
    marker: { config, base: stage, configPath: path.join(stage, 'package.json'), toplevel: true },
    nodePath: process.execPath,
    signature: true,
  });
  rmSync(path.dirname(stage), { recursive: true });
  console.log(`Built ${output}`);
}

if (process.version.startsWith('v24.')) await pack(stageFiles());
else run(node24(), [import.meta.filename]);
