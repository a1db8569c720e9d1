// Builds `dist`: the command, its worker, the library, the host and the shipped scenarios.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { buildNative } from './build-native.js';
import { lazyModules } from './lazy-modules.js';
import { leanYargs } from './lean-yargs.js';
import { reportAssets } from './report-assets.js';
import { vectorCode } from './vector-code.js';

process.chdir(path.join(import.meta.dirname, '..'));
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

// Renaming keeps a command that runs during a rebuild from reading half a file.
function install(file, contents, mode = 0o644) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, contents, { mode });
  renameSync(`${file}.${process.pid}`, file);
}

async function bundle(entryPoints, { define, ...options }) {
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['jiti', 'vitest'],
    alias: { 'string-width': './cli/plain-width.ts' },
    define: { ...reportAssets, ...vectorCode, VALIDATEFLOW_VERSION: JSON.stringify(version), ...define },
    write: false,
    logLevel: 'error',
    outdir: 'dist',
    ...options,
  });
  return outputFiles;
}

/** A bundle that cli/launcher.ts starts. Its first line is the key of its code cache. */
async function buildProgram(entry, file) {
  const [{ text }] = await bundle([entry], {
    format: 'cjs',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    plugins: [leanYargs, lazyModules],
    define: { 'import.meta.url': 'bundleUrl' },
  });
  if (/\P{ASCII}/u.test(text)) throw new Error(`${file} is read as ASCII, but holds other characters.`);
  const firstLine = `// ${createHash('sha1').update(text).digest('hex')}`;
  const bundleUrl =
    "const bundleUrl = require('node:url').pathToFileURL(`${__dirname}/validateflow.cjs`).href;";
  const source = `${firstLine}\n(function (require, __dirname, earlyStart) {\n'use strict';\n${bundleUrl}\n${text}})`;
  install(file, source);
}

buildNative();
await buildProgram('cli/main.ts', 'dist/cli.cjs');
await buildProgram('src/run/worker/main.ts', 'dist/worker.cjs');
const [explainThread] = await bundle(['src/expectations/explain-thread.ts'], { format: 'cjs' });
install('dist/explain-thread.cjs', explainThread.contents);
const [launcher] = await bundle(['cli/launcher.ts'], {
  define: { 'import.meta.url': 'undefined' },
  format: 'cjs',
  banner: { js: '#!/usr/bin/env node' },
});
install('dist/validateflow.cjs', launcher.contents, 0o755);

const libraries = { index: 'src/index.ts', harness: 'src/harness/index.ts', vitest: 'src/vitest/index.ts' };
// fast-glob is CommonJS, and asks for Node's own modules with require.
const banner = {
  js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
};
const modules = await bundle(libraries, { format: 'esm', splitting: true, banner });
for (const file of modules) install(file.path, file.contents);
for (const name of readdirSync('dist').filter((file) => /^chunk-\w+\.js$/.test(file))) {
  if (!modules.some((file) => path.basename(file.path) === name))
    rmSync(path.join('dist', name), { force: true });
}

// Node itself can require the modules above; Jest cannot. One bundle, since the harness must know a flow's class.
const requirable = ['index', 'harness'];
const [commonJs] = await bundle(undefined, {
  stdin: {
    contents: requirable.map((name) => `exports.${name} = () => require('./${libraries[name]}');`).join('\n'),
    resolveDir: '.',
  },
  format: 'cjs',
  define: { 'import.meta.url': '__filename' },
  banner: { js: "'use strict';" },
});
install('dist/library.cjs', commonJs.contents);
for (const name of requirable)
  install(`dist/${name}.cjs`, `module.exports = require('./library.cjs').${name}();\n`);

for (const name of readdirSync('src/scenario/shipped', { recursive: true })) {
  if (name.endsWith('.scenario'))
    install(path.join('dist/scenarios', name), readFileSync(path.join('src/scenario/shipped', name)));
}
