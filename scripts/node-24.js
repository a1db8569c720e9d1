// Provides Node 24, for the executable and for a second run of the tests. Run directly, it prints its path.
// It stays out of package.json, where it would replace `node` in every npm script.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { npmInstall, root } from './commands.js';

const version = '24.23.0';

export function node24() {
  const platform = process.platform === 'win32' ? 'win' : process.platform;
  const isAppleSilicon = platform === 'darwin' && process.arch === 'arm64';
  const name = `node-${isAppleSilicon ? 'bin-' : ''}${platform}-${process.arch}`;
  const prefix = path.join(root, 'build', `node-${version}`);
  const binary = path.join(prefix, 'node_modules', name, 'bin', platform === 'win' ? 'node.exe' : 'node');
  if (!existsSync(binary)) {
    console.error(`Installing the npm package ${name}@${version} into ${prefix}`);
    npmInstall(['--prefix', prefix, `${name}@${version}`]);
  }
  return binary;
}

if (process.argv[1] === import.meta.filename) console.log(node24());
