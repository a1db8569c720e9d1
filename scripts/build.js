// Builds `dist`: the command, its worker, the library, the tap and the shipped scenarios.
import { cpSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { reportAssets } from './report-assets.js';

process.chdir(path.join(import.meta.dirname, '..'));

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['koffi', 'jiti', 'vitest'],
  write: false,
  logLevel: 'error',
  outdir: 'dist',
  define: reportAssets,
};

// Renaming keeps a command that runs during a rebuild from reading half a file.
function install(file, contents) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, contents, {
    mode: file.endsWith('validateflow.cjs') ? 0o755 : 0o644,
  });
  renameSync(`${file}.${process.pid}`, file);
}

async function bundle(entries, options) {
  const entryPoints = Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));
  const { outputFiles } = await build({ ...common, entryPoints, ...options });
  for (const file of outputFiles) install(file.path, file.contents);
}

await bundle(
  { index: 'src/index.ts', harness: 'src/harness/index.ts', vitest: 'src/vitest/index.ts' },
  { format: 'esm', splitting: true },
);
if (existsSync('src/scenario/shipped')) cpSync('src/scenario/shipped', 'dist/scenarios', { recursive: true });
