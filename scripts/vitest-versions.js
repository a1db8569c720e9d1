// `npm run test:vitest-versions`: the tests of the Vitest fixture, on the oldest and the newest Vitest that
// package.json claims. They stay out of its devDependencies, where each would bring a command named `vitest`.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { npmInstall, root, run } from './commands.js';
import { node24 } from './node-24.js';

const versions = [
  // It cannot load a test with a Vite that is much newer than itself.
  { version: '4.0.0', vite: '7.1.12', findNode: () => process.execPath },
  { version: '5.1.2', vite: '8.4.5', findNode: node24 },
];

for (const { version, vite, findNode } of versions) {
  const prefix = path.join(root, 'build', `vitest-${version}`);
  const folder = path.join(prefix, 'node_modules/vitest');
  if (!existsSync(folder)) npmInstall(['--prefix', prefix, `vitest@${version}`, `vite@${vite}`]);
  console.log(`Vitest ${version}`);
  run(findNode(), ['scripts/test.js', 'test/vitest', ...process.argv.slice(2)], {
    env: { ...process.env, VITEST_UNDER_TEST: folder },
  });
}
