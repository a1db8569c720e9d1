// `npm run coverage`: runs the tests, with the arguments given, and reports which code they reached.
// Most tests start the built command, some from a copy of the package and all with a scrubbed environment, where
// Vitest's own coverage sees nothing. So the counters go into the source, in a copy of the checkout.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fail, node, root } from './commands.js';
import { packagesToTest, setUp } from './set-up.js';

setUp(packagesToTest);
node(['scripts/build-package.js']);
// Only now are these sure to be installed.
const [{ createInstrumenter }, { createCoverageMap }, { createContext }, reports] = await Promise.all(
  ['lib-instrument', 'lib-coverage', 'lib-report', 'reports'].map(
    async (name) => (await import(`istanbul-${name}`)).default,
  ),
);

const folder = path.join(root, 'build/coverage');
const [checkout, countsFolder, reportFolder] = ['checkout', 'counts', 'report'].map((name) =>
  path.join(folder, name),
);
const saver = path.join(checkout, 'save-counts.js');

function copyCheckout() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(countsFolder, { recursive: true });
  for (const name of readdirSync(root).filter((entry) => !['.git', 'build', 'node_modules'].includes(entry)))
    cpSync(path.join(root, name), path.join(checkout, name), { recursive: true });
  symlinkSync(path.join(root, 'node_modules'), path.join(checkout, 'node_modules'));
  const code = readFileSync(path.join(import.meta.dirname, 'save-counts.js'), 'utf8');
  writeFileSync(saver, `const countsFolder = ${JSON.stringify(countsFolder)};\n${code}`);
}

/** Puts counters into the copy of each source file. Returns the map of all of them, at zero. */
function addCounters() {
  const instrumenter = createInstrumenter({
    esModules: true,
    compact: false,
    parserPlugins: ['typescript'],
    coverageGlobalScope: 'globalThis',
    coverageGlobalScopeFunc: false,
  });
  const files = ['src', 'cli']
    .flatMap((top) => readdirSync(path.join(root, top), { recursive: true }).map((name) => `${top}/${name}`))
    .filter((file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith('src/reporters/html/browser/'));
  const map = createCoverageMap();
  for (const file of files) {
    const [original, copy] = [path.join(root, file), path.join(checkout, file)];
    const code = instrumenter.instrumentSync(readFileSync(original, 'utf8'), original);
    writeFileSync(copy, `import ${JSON.stringify(saver)};\n${code}`);
    map.addFileCoverage(instrumenter.lastFileCoverage());
  }
  return map;
}

function addCounts(map) {
  const names = readdirSync(countsFolder).filter((name) => name.endsWith('.json'));
  if (names.length === 0) fail('No test ran any code of src or cli, so there is nothing to report.');
  for (const name of names) {
    for (const [file, { s, f, b }] of JSON.parse(readFileSync(path.join(countsFolder, name), 'utf8'))) {
      const total = map.fileCoverageFor(file);
      for (const id in s) total.s[id] += s[id];
      for (const id in f) total.f[id] += f[id];
      for (const id in b) total.b[id] = total.b[id].map((count, branch) => count + b[id][branch]);
    }
  }
  return names.length;
}

copyCheckout();
const coverageMap = addCounters();
node(['scripts/build.js'], { cwd: checkout });
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: checkout, stdio: 'inherit' }).status ?? 1;

const processes = addCounts(coverageMap);
const context = createContext({ dir: reportFolder, coverageMap });
for (const form of ['text-summary', 'html', 'lcovonly']) reports.create(form).execute(context);
console.log(`Counted in ${processes} processes and threads. Each line: build/coverage/report/index.html`);
