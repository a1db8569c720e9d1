import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { buildTapVariant } from '../../scripts/build-tap.js';
import { createProject, root, start } from '../support/project.js';

const runtime = (name) => execFileSync('cc', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();
const ordering = readFileSync(path.join(import.meta.dirname, 'glib-ordering.c'));
const wrapped = [...String(ordering).matchAll(/^WRAP\([^,]+, (\w+)/gm)].map(
  ([, name]) => `-Wl,--wrap=${name}`,
);

const sanitizers = {
  AddressSanitizer: {
    flags: ['-fsanitize=address,undefined'],
    sources: [],
    environment: (log) => ({
      SANITIZER_RUNTIME: runtime('libasan.so'),
      // Node and GStreamer both keep memory until the process ends.
      ASAN_OPTIONS: `detect_leaks=0:log_path=${log}`,
      UBSAN_OPTIONS: `halt_on_error=1:log_path=${log}`,
    }),
  },
  ThreadSanitizer: {
    flags: ['-fsanitize=thread', ...wrapped],
    sources: [['glib-ordering.c', ordering]],
    environment: (log) => ({
      SANITIZER_RUNTIME: runtime('libtsan.so'),
      TSAN_OPTIONS: [
        ...['ignore_interceptors_accesses=1', 'detect_deadlocks=0', 'report_thread_leaks=0'],
        ...['report_signal_unsafe=0', 'report_mutex_bugs=0', 'atexit_sleep_ms=0', `log_path=${log}`],
      ].join(':'),
    }),
  },
};

export const sanitizerNames = Object.keys(sanitizers);

/** Builds a sanitized tap. `bug` is a file, a text in it and its replacement. */
export function sanitizedTap(name, bug) {
  const { flags, sources, environment } = sanitizers[name];
  const folder = createProject({ 'reports/.keep': '' });
  buildTapVariant(folder.path('tap.so'), ['-g', '-fno-omit-frame-pointer', ...flags], (original) => {
    const all = new Map([...original, ...sources]);
    if (!bug) return all;
    const [file, text, replacement] = bug;
    expect(String(all.get(file))).toContain(text);
    return all.set(file, Buffer.from(String(all.get(file)).replace(text, replacement)));
  });
  return {
    env: {
      VALIDATEFLOW_TAP: folder.path('tap.so'),
      NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, 'preload.cjs'))}`,
      G_SLICE: 'always-malloc',
      ...environment(folder.path('reports/report')),
    },
    reports: () =>
      folder
        .list('reports')
        .map((file) => folder.read(`reports/${file}`))
        .join(''),
  };
}

/** Checks every test of the corpus, with `env` added to the environment of every command that they start. */
export async function runCorpus(env) {
  const report = createProject().path('report.json');
  const args = [
    'run',
    'test/corpus.test.ts',
    '--testNamePattern=passes unchanged',
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${report}`,
  ];
  const { code, all } = await start(process.execPath, ['node_modules/vitest/vitest.mjs', ...args], {
    cwd: root,
    env: { ...process.env, VALIDATEFLOW_CORPUS_ENV: JSON.stringify(env) },
  }).done;
  return { code, all, passedCount: JSON.parse(readFileSync(report, 'utf8')).numPassedTests };
}
