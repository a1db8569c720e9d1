// `npm test`: sets up, then runs vitest with the arguments given.
import { node } from './commands.js';
import { packagesToTest, setUp } from './set-up.js';

setUp(packagesToTest);
node(['scripts/build-package.js']);
node(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]);
