import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { buildPart } from '../../scripts/build-native.js';
import { createProject, root, start } from '../support/project.js';

const ordering = readFileSync(path.join(import.meta.dirname, 'glib-ordering.c'));
const wrapped = [...String(ordering).matchAll(/^WRAP\([^,]+, (\w+)/gm)].map(
  ([, name]) => `-Wl,--wrap=${name}`,
);

const sanitizers = {
  AddressSanitizer: {
    flag: '-fsanitize=address,undefined',
    tapFlags: [],
    sources: [],
    environment: (log) => ({
      // GStreamer keeps memory until the process ends. --check-leaks has tests of its own.
      ASAN_OPTIONS: `detect_leaks=0:log_path=${log}`,
      UBSAN_OPTIONS: `halt_on_error=1:log_path=${log}`,
    }),
  },
  ThreadSanitizer: {
    flag: '-fsanitize=thread',
    tapFlags: wrapped,
    sources: [['tap/glib-ordering.c', ordering]],
    environment: (log) => ({
      TSAN_OPTIONS: [
        ...['ignore_interceptors_accesses=1', 'detect_deadlocks=0', 'report_thread_leaks=0'],
        ...['report_signal_unsafe=0', 'report_mutex_bugs=0', 'atexit_sleep_ms=0', `log_path=${log}`],
        `suppressions=${path.join(import.meta.dirname, 'thread.supp')}`,
      ].join(':'),
    }),
  },
};

export const sanitizerNames = Object.keys(sanitizers);

/** Builds a sanitized host and tap. `bug` is a file, a text in it and its replacement. */
export function sanitizedHost(name, bug) {
  const { flag, tapFlags, sources, environment } = sanitizers[name];
  const folder = createProject({ 'reports/.keep': '' });
  const flags = ['-g', '-fno-omit-frame-pointer', flag, ...(bug ? ['-w'] : [])];
  function edit(original) {
    const all = new Map([...original, ...sources]);
    if (!bug) return all;
    const [file, text, replacement] = bug;
    expect(String(all.get(file))).toContain(text);
    return all.set(file, Buffer.from(String(all.get(file)).replace(text, replacement)));
  }
  buildPart('host', folder.path('host'), flags, edit);
  buildPart('tap', folder.path('tap.so'), [...flags, ...tapFlags], edit);
  return {
    env: {
      VALIDATEFLOW_TAP: folder.path('tap.so'),
      VALIDATEFLOW_HOST: folder.path('host'),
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
