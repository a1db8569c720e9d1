// Adds to `dist` what only the published package needs: types, and the licences of bundled packages.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { fail, root } from './commands.js';

process.chdir(root);
const read = (...parts) => readFileSync(path.join(...parts), 'utf8');
const manifest = JSON.parse(read('package.json'));

function buildTypes() {
  const entries = Object.values(manifest.exports).flatMap(
    ({ types }) => types?.replace('./dist/types/', '').replace(/\.d\.ts$/, '.ts') ?? [],
  );
  const { options } = ts.convertCompilerOptionsFromJson(
    JSON.parse(read('tsconfig.json')).compilerOptions,
    root,
  );
  // `npm run typecheck` does the checking.
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(entries, { ...options, ...emitting, outDir: 'dist/types' });
  rmSync('dist/types', { recursive: true, force: true });
  const [problem] = program.emit().diagnostics;
  if (problem)
    fail(`${problem.file?.fileName}: ${ts.flattenDiagnosticMessageText(problem.messageText, '\n')}`);
  // TypeScript tells a CommonJS declaration from a module's by the nearest package.json.
  cpSync('dist/types/src', 'dist/types/commonjs/src', { recursive: true });
  writeFileSync('dist/types/commonjs/package.json', '{ "type": "commonjs" }\n');
}

/** The packages that the source imports and that npm does not install beside it. */
function bundledPackages() {
  const installed = { ...manifest.dependencies, ...manifest.peerDependencies, [manifest.name]: true };
  return ts.sys
    .readDirectory('.', ['.ts'], [], ['src', 'cli'])
    .flatMap((file) => ts.preProcessFile(read(file)).importedFiles)
    .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)[0])
    .filter((name) => !name.startsWith('.') && !isBuiltin(name) && !(name in installed));
}

/** Adds the folders of a package and of all that it depends on, found as Node finds them. */
function addWithDependencies(name, from, folders) {
  const folder = path.join(from, 'node_modules', name);
  if (!existsSync(folder)) {
    if (from === '.') fail(`The package ${name} is imported but not installed. Run "npm install".`);
    return addWithDependencies(name, path.dirname(from), folders);
  }
  if (folders.has(folder)) return;
  folders.add(folder);
  for (const dependency of Object.keys(JSON.parse(read(folder, 'package.json')).dependencies ?? {})) {
    addWithDependencies(dependency, folder, folders);
  }
}

function notice(folder) {
  const { name, version } = JSON.parse(read(folder, 'package.json'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) fail(`${name} has no licence file, so it cannot be bundled.`);
  return `${'-'.repeat(80)}\n${name} ${version}\n\n${read(folder, licence).trim()}\n`;
}

function buildNotices() {
  const folders = new Set();
  for (const name of bundledPackages()) addWithDependencies(name, '.', folders);
  const heading = 'The files in this folder contain the following packages, each under its own licence.\n';
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [heading, ...[...folders].sort().map(notice)].join('\n'));
}

buildTypes();
buildNotices();
