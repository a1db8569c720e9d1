// `npm start`: sets up, records a first expectation and checks it. With arguments, it runs validateflow.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { node, root } from './commands.js';
import { packagesToRun, setUp } from './set-up.js';

const command = path.join(root, 'dist/validateflow.cjs');
const folder = 'build/first-test';
const testFile = `${folder}/bars.validatetest`;
const example = `meta,
  args = {
    "videotestsrc num-buffers=3 ! video/x-raw,format=I420,width=64,height=48,framerate=10/1 ! fakesink name=sink",
  },
  configs = {
    "$(validateflow), pad=sink:sink, buffers-checksum=true",
  }
`;

function showExample() {
  process.chdir(root);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(testFile, example);
  console.log(`1. A test, ${testFile}:\n\n${example}`);

  console.log(`2. Record what passes the pad: validateflow run -u ${testFile}\n`);
  node([command, 'run', '-u', testFile]);
  const expectation = readdirSync(folder, { recursive: true }).find((name) => name.endsWith('-expected'));
  console.log(`\n${folder}/${expectation}:\n\n${readFileSync(path.join(folder, expectation), 'utf8')}`);

  console.log(`3. Check against it: validateflow run ${testFile}\n`);
  node([command, 'run', testFile]);
  console.log(
    `\nTo see a failure explained, change num-buffers in the test and run:\n  npm start -- run ${testFile}`,
  );
}

setUp(packagesToRun);
const args = process.argv.slice(2);
if (args.length === 0) showExample();
else {
  const options = { stdio: 'inherit', cwd: process.env.INIT_CWD };
  process.exitCode = spawnSync(process.execPath, [command, ...args], options).status ?? 1;
}
