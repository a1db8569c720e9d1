// Rewrites the list at the end of docs/actions.md from the declarations of the actions.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { node, root } from './commands.js';

process.chdir(root);
node(['scripts/build.js']);
const heading = '## Built-in actions\n';
const [prose] = readFileSync('docs/actions.md', 'utf8').split(heading);
writeFileSync(
  'docs/actions.md',
  `${prose}${heading}\n${execFileSync(process.execPath, ['dist/validateflow.cjs', '-t'])}`,
);
node(['node_modules/prettier/bin/prettier.cjs', '--write', 'docs/actions.md']);
