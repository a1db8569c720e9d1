// Runs the real command in a temporary project, with a scrubbed environment.
import { spawn } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');
export const command = path.join(root, 'dist/validateflow.cjs');

/** Nothing from the caller that changes what validateflow does. */
export function cleanEnvironment(extra = {}) {
  const kept = ['PATH', 'HOME', 'LANG', 'LD_LIBRARY_PATH', 'XDG_CACHE_HOME', 'XDG_RUNTIME_DIR'];
  return { ...Object.fromEntries(kept.map((name) => [name, process.env[name]])), ...extra };
}

/** Starts a process. `done` resolves to its exit code, signal and output. */
export function start(file, args, options) {
  const child = spawn(file, args, { stdio: ['pipe', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) =>
      resolve({ code, signal, ...output, all: output.stdout + output.stderr }),
    );
  });
  return { child, output, done };
}

/** A temporary folder that is removed when the current test ends. */
export function createProject(files = {}, whenFinished = onTestFinished) {
  const dir = realpathSync(mkdtempSync(path.join(tmpdir(), 'vf-test-')));
  whenFinished(() => rmSync(dir, { recursive: true, force: true }));
  const project = {
    dir,
    path: (name) => path.join(dir, name),
    read: (name, encoding = 'utf8') => readFileSync(project.path(name), encoding),
    write(name, content) {
      mkdirSync(path.dirname(project.path(name)), { recursive: true });
      writeFileSync(project.path(name), content);
    },
    /** The files below a folder of the project, as sorted relative paths. */
    list: (folder = '.') =>
      readdirSync(project.path(folder), { recursive: true, withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map((entry) => path.relative(project.path(folder), path.join(entry.parentPath, entry.name)))
        .sort(),
    environment: (extra) => cleanEnvironment({ GST_VALIDATE_LOGSDIR: project.path('logs'), ...extra }),
    start: (args, { env, ...options } = {}) =>
      start(process.execPath, [command, ...args], { cwd: dir, env: project.environment(env), ...options }),
    /** Runs `validateflow ...args` to its end. */
    cli: (args, options) => project.start(args, options).done,
    /** Runs `validateflow run ...args` with the JSON reporter. `test` is the first of `tests`. */
    async run(args = ['.'], options = {}) {
      const result = await project.cli(['run', '--reporter', 'json', ...args], options);
      if (!result.stdout) throw new Error(`No report. Exit code ${result.code}: ${result.stderr}`);
      const report = JSON.parse(result.stdout);
      return { ...result, report, tests: report.tests, test: report.tests[0] };
    },
  };
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}

/** Three small frames with pinned caps. */
export const frames = (count = 3, properties = '') =>
  `videotestsrc name=src num-buffers=${count} ${properties} ! video/x-raw,format=I420,width=64,height=48,framerate=10/1`;

/** The text of a test file. `flows` are validateflow configs without their name; `meta` is further fields. */
export function testFile({
  pipeline = `${frames()} ! fakesink name=sink`,
  flows = [],
  meta = '',
  actions = [],
}) {
  const configs = flows.map((flow) => `    [validateflow, ${flow}],\n`).join('');
  const fields = [`args = { ${JSON.stringify(pipeline)} }`, configs && `configs = {\n${configs}  }`, meta];
  return `meta,\n  ${fields.filter(Boolean).join(',\n  ')}\n${actions.map((action) => `${action}\n`).join('')}`;
}

/** Everything that a result says in words. */
export const wording = (test) =>
  [
    ...test.messages.map(({ text }) => text),
    ...test.flows.map(({ message }) => message ?? ''),
    ...test.issues.map(({ id, details }) => `${id}: ${details}`),
  ].join('\n');
