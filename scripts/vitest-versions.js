// `npm run test:vitest-versions`: the tests of the Vitest fixture, on the oldest and the newest Vitest that
// package.json claims. They stay out of its devDependencies, where each would bring a command named `vitest`.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { npmInstall, root, run } from './commands.js';
import { node24 } from './node-24.js';

const versions = { '4.0.0': () => process.execPath, '5.1.2': node24 };

for (const [version, findNode] of Object.entries(versions)) {
  const prefix = path.join(root, 'build', `vitest-${version}`);
  const folder = path.join(prefix, 'node_modules/vitest');
  if (!existsSync(folder)) npmInstall(['--prefix', prefix, `vitest@${version}`]);
  console.log(`Vitest ${version}`);
  run(findNode(), ['scripts/test.js', 'test/vitest', ...process.argv.slice(2)], {
    env: { ...process.env, VITEST_UNDER_TEST: folder },
  });
}
